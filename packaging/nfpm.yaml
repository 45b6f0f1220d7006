name: rakhunok
arch: ${PACKAGE_ARCH}
version: ${PACKAGE_VERSION}
version_schema: none
section: misc
maintainer: Rakhunok
description: |
  Billing for a Ukrainian electricity supplier
  Fetches market prices, takes in meter files and bank statements,
  issues invoices, accrues penalties and sends it all.
depends: [passwd, ca-certificates]
contents:
  - {src: dist/contents/rakhunok, dst: /usr/bin/rakhunok, file_info: {mode: 0755}}
  - {src: dist/contents/rakhunok.service, dst: /usr/lib/systemd/system/rakhunok.service, file_info: {mode: 0644}}
  - {src: packaging/rakhunok.env, dst: /etc/rakhunok.env, type: config|noreplace, file_info: {mode: 0600}}
  - {src: dist/contents/LICENCES.txt, dst: /usr/share/doc/rakhunok/copyright, file_info: {mode: 0644}}
  - {src: dist/contents/README.md, dst: /usr/share/doc/rakhunok/README.md, file_info: {mode: 0644}}
  - {src: dist/contents/docs, dst: /usr/share/doc/rakhunok/docs, type: tree}
scripts:
  postinstall: packaging/postinstall
  preremove: packaging/preremove
