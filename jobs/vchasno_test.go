package jobs_test

import (
	"archive/zip"
	"fmt"
	"io/fs"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"rakhunok/billing"
	"rakhunok/internal/dev/standin"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/sample"
	"rakhunok/jobs"
	"rakhunok/sql"
)

// signing is a world whose contracts have their documents signed in Вчасно.
type signing struct {
	*world
	service  *standin.Vchasno
	settings string
}

func (w *world) withVchasno(contracts int) signing {
	s := signing{world: w, service: standin.NewVchasno(w.t)}
	s.settings = fmt.Sprintf("vchasno: {url: %q, pause_ms: 1}\n", s.service.URL) + quietDays
	w.configure(s.settings)
	choices := "contract,Сервіс ЕДО\n"
	for n := 1; n <= contracts; n++ {
		choices += fmt.Sprintf("%d,Вчасно\n", n)
	}
	w.settled(contracts, choices)
	return s
}

func (s signing) uploaded() (names []string) {
	s.service.Change(func(state *standin.VchasnoState) {
		for _, d := range state.Documents {
			names = append(names, d.Name[len("2025-00000"):])
		}
	})
	return names
}

// file changes the nth upload.
func (s signing) file(n int, change func(*standin.VchasnoDocument)) {
	s.service.Change(func(state *standin.VchasnoState) { change(state.Documents[n-1]) })
}

func (s signing) setStatus(status int, files ...int) {
	for _, n := range files {
		s.file(n, func(d *standin.VchasnoDocument) { d.Status = status })
	}
}

func (w *world) acts() (all []string) {
	for _, act := range Must(w.Acts(w.t.Context(), jobs.Selection{}))(w.t) {
		all = append(all, fmt.Sprint(act.ActEvent, " ", act.Vchasno))
	}
	return all
}

func TestAnActIsUploadedSignedAndKept(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t, s := w.t, w.withVchasno(1)
		w.runWith(jobs.Notify, jobs.RunOptions{DryRun: true})
		Equal(t, "after a dry run", s.uploaded(), "[]")
		Equal(t, "report", w.notifyAt("2025-05-12 10:00").Summary(), "1 email written to outbox/; 1 e-document sent")
		s.file(1, func(d *standin.VchasnoDocument) {
			Contains(t, d.Details, "category:[2]", "expected_recipient_signatures:[0]", "amount:[600000]")
		})
		s.file(2, func(d *standin.VchasnoDocument) {
			Equal(t, "the act's details", d.Details, fmt.Sprintf("map[amount:[600000] category:[11] date_document:[2025-04-30] doc_number:[2025-000001] "+
				"expected_owner_signatures:[1] expected_recipient_signatures:[1] first_sign_by:[owner] recipient_edrpou:[%s] recipient_emails:[c1@example.com] "+
				"title:[Акт № 2025-000001 за договором № 1] vendor_id:[%s-2025-000001-act]]", sample.TaxCode(1), w.Supplier().Code))
		})
		Equal(t, "the email does not send the act", fmt.Sprint(w.acts(), w.status().ToSign), "[{issued 2025-05-12 } waits for your signature] 2")

		s.setStatus(7009, 1)
		s.setStatus(7004, 2)
		w.notifyAt("2025-05-13 10:00")
		Equal(t, "sent", fmt.Sprint(w.acts(), w.status().ToSign), "[{sent 2025-05-13 } waits for the consumer] 0")

		s.setStatus(7008, 1, 2)
		s.file(2, func(d *standin.VchasnoDocument) { d.Unlisted = true })
		s.service.Change(func(state *standin.VchasnoState) { state.BreaksZips = true })
		Contains(t, w.notifyAt("2025-08-01 10:00").Troubles, "act 2025-000001 in Vchasno: its signed archive is damaged")
		s.service.Change(func(state *standin.VchasnoState) { state.BreaksZips = false })
		Equal(t, "an old one is asked about once a day", w.notifyAt("2025-08-01 11:00").Summary(), "nothing to do")
		Equal(t, "report", w.notifyAt("2025-08-02 10:00").Summary(), "2 files moved on in Vchasno")
		Equal(t, "signed", w.acts(), "[{signed 2025-08-02 } signed]")
		Equal(t, "later", w.notifyAt("2025-08-03 10:00").Summary(), "nothing to do")

		folder := t.TempDir()
		Equal(t, "exported", Must(w.Export(t.Context(), jobs.Selection{}, folder, nil))(t), "{1 5}")
		archive := Must(zip.OpenReader(filepath.Join(folder, "1_2025-000001-act-signed.zip")))(t)
		defer archive.Close()
		signed, exported := Must(fs.ReadFile(archive, "2025-000001-act.pdf"))(t), Must(os.ReadFile(filepath.Join(folder, "1_2025-000001-act.pdf")))(t)
		Equal(t, "the signed file is ours", string(signed) == string(exported), "true")

		w.meter("2025-04", 900)
		w.run(jobs.Settle, "2025-08-04")
		w.approve("1", "2025-04")
		w.run(jobs.Settle, "2025-08-04")
		w.notifyAt("2025-08-04 11:00")
		s.file(3, func(d *standin.VchasnoDocument) { Equal(t, "a credit has no amount", d.Details.Has("amount"), "false") })
		s.file(4, func(d *standin.VchasnoDocument) { Contains(t, d.Details, "category:[24]", "amount:[540000]") })
	})
}

func TestALostAnswerNeverMakesASecondCopy(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t, s := w.t, w.withVchasno(1)
		s.service.Change(func(state *standin.VchasnoState) {
			state.IgnoresFilter = true
			state.AfterUpload = func(_ http.ResponseWriter, r *http.Request) bool {
				state.Documents[0].Unlisted, state.AfterUpload = true, nil
				<-r.Context().Done()
				return true
			}
		})
		w.configure(strings.Replace(s.settings, "pause_ms", "timeout_seconds: 3, pause_ms", 1))
		Contains(t, w.notifyAt("2025-05-12 10:00").Troubles, "no answer from Vchasno")
		w.configure(s.settings)
		Contains(t, w.notifyAt("2025-05-12 10:05").Troubles, "search may not show it yet")
		s.file(1, func(d *standin.VchasnoDocument) { d.Unlisted = false })
		s.service.Change(func(state *standin.VchasnoState) {
			state.BeforeUpload = standin.VchasnoRefusal(http.StatusBadGateway, "")
		})
		Contains(t, w.notifyAt("2025-05-12 10:10").Troubles, "502")
		s.service.Change(func(state *standin.VchasnoState) { state.BeforeUpload = nil })
		w.notifyAt("2025-05-12 10:19")
		Equal(t, "within ten minutes of a 502", s.uploaded(), "[1-invoice.pdf]")
		w.notifyAt("2025-05-12 10:35")
		Equal(t, "in the end", fmt.Sprint(s.uploaded(), w.troubledNotices()), "[1-invoice.pdf 1-act.pdf] []")
	})
}

func TestTooManyRequestsOrASpentQuotaPauseOnlyVchasno(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t, s := w.t, w.withVchasno(3)
		refuse := func(status int, code string) {
			s.service.Change(func(state *standin.VchasnoState) { state.BeforeUpload = standin.VchasnoRefusal(status, code) })
		}
		refuse(http.StatusTooManyRequests, "too_many_requests")
		Equal(t, "report", w.notifyAt("2025-05-12 10:00").Summary(), "3 emails written to outbox/; 1 trouble")
		refuse(http.StatusBadRequest, "rate_upload_overlimit")
		troubles := w.notifyAt("2025-05-12 10:01").Troubles
		Contains(t, fmt.Sprint(len(troubles), troubles), "1 [", "quota of documents is spent", "every vchasno notice waits")
		s.service.Change(func(state *standin.VchasnoState) {
			state.BeforeUpload = func(w http.ResponseWriter, r *http.Request) bool {
				return r.FormValue("doc_number") == "2025-000002" && standin.VchasnoRefusal(http.StatusBadRequest, "invalid_request")(w, r)
			}
		})
		w.notifyAt("2025-05-12 10:02")
		Equal(t, "a fault of one document", fmt.Sprint(len(s.uploaded()), w.troubledNotices()), "4 [2 failed]")
	})
}

func TestARejectionADeletionAndACancellationReachAPerson(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t, s := w.t, w.withVchasno(4)
		for _, id := range []billing.ContractID{"1", "2", "3", "4"} {
			w.runWith(jobs.Notify, jobs.RunOptions{Contract: id})
		}
		s.setStatus(7004, 4)
		w.notifyAt("2025-05-12 11:00")
		s.file(2, func(d *standin.VchasnoDocument) {
			d.Status, d.Comments = 7006, `{"comments":[{"text":"Не поступатися","type":"rejection","is_internal":true,"date_created":"2025-05-13T09:40"},
				{"text":"Усе правильно","type":"rejection","edrpou":"`+string(w.Supplier().Code)+`","date_created":"2025-05-13T09:50"},
				{"text":"Обсяг\nзавищено","type":"rejection","date_created":"2025-05-13T09:00"},{"text":"Дякую","date_created":"2025-05-13T09:30"}]}`
		})
		s.file(4, func(d *standin.VchasnoDocument) { d.Deleted = true })
		s.file(6, func(d *standin.VchasnoDocument) { d.Status, d.Content[20] = 7008, 0 })
		Must(w.Cancel(t.Context(), Number("2025-4"), jobs.Dating{}, "помилка"))(t)
		server := w.withMail(s.settings + noSources)
		w.at("2025-05-13 10:00")
		w.tick(5*time.Minute, "2025-05-13 10:10", w.daemon())
		Equal(t, "acts", w.acts()[:3], "[{disputed 2025-05-13 Обсяг завищено} rejected {issued 2025-05-13 deleted in Vchasno} deleted {issued 2025-05-12 } signed]")
		Contains(t, server.Received(), "act 2025-000001 was rejected in Vchasno: Обсяг завищено", "act 2025-000002 was deleted in Vchasno",
			"archive lacks the file that was uploaded", "2025-000004 is cancelled here", "will reach consumers only once you sign")
		Equal(t, "in trouble", w.troubledNotices(), "[1 sent 2 sent 3 sent 4 sent]")

		Equal(t, "three invoices and a reissued document are to be signed, and the cancelled one is not", w.status().ToSign, "5")
		s.setStatus(7000, 1)
		s.file(8, func(d *standin.VchasnoDocument) { d.Deleted = true })
		Equal(t, "troubles", w.notifyAt("2025-05-13 10:30").Troubles, "[invoice 2025-000001 lacks its recipient in Vchasno; give the consumer's email there]")

		s.service.Change(func(state *standin.VchasnoState) { state.ListsDeleted = true })
		before := len(s.uploaded())
		for _, n := range w.status().Notices {
			Must(w.Resend(t.Context(), fmt.Sprint(n.ID)))(t)
		}
		w.notifyAt("2025-05-13 11:00")
		Equal(t, "only what is not there goes again", fmt.Sprint(s.uploaded()[before:], w.troubledNotices()), "[2-act.pdf] []")
	})
}

func TestARestoredBackupUploadsNothingTwice(t *testing.T) {
	t.Parallel()
	live := newWorld(t, "", "").withVchasno(3)
	restored := &world{t: t, dir: t.TempDir()}
	NoError(t, live.Backup(t.Context(), filepath.Join(restored.dir, "rakhunok.db")))
	_, _, err := jobs.Init(restored.dir)
	NoError(t, err)
	restored.configure(live.settings)
	for _, id := range []billing.ContractID{"1", "2", "3"} {
		live.runWith(jobs.Notify, jobs.RunOptions{Contract: id})
	}
	live.setStatus(7008, 2)
	live.file(4, func(d *standin.VchasnoDocument) {
		d.Status, d.Content = 7008, []byte("another contract's act under this number")
	})
	live.service.Change(func(state *standin.VchasnoState) {
		twin := *state.Documents[5]
		twin.ID = "twin"
		state.Documents = append(state.Documents, &twin)
	})

	live.service.Change(func(state *standin.VchasnoState) { state.GarblesSearch = true })
	Contains(t, restored.notifyAt("2025-05-14 09:55").Troubles, "not the expected JSON")
	live.service.Change(func(state *standin.VchasnoState) { state.GarblesSearch = false })
	Contains(t, restored.notifyAt("2025-05-14 10:00").Troubles, "another file under the name 2025-000002-act.pdf", "2 copies of 2025-000003-act.pdf")
	restored.notifyAt("2025-05-14 10:05")
	Equal(t, "uploads", len(live.uploaded()), "7")
	Equal(t, "acts", restored.acts(), "[{signed 2025-05-14 } signed {issued 2025-05-12 }  {issued 2025-05-12 } ]")
}

func TestEachOfADaysDocumentsIsUploadedAfterAllTheEmails(t *testing.T) {
	t.Parallel()
	s := newWorld(t, "", "").withVchasno(3)
	s.load("forecasts", "contract,month,kwh\n1,2025-06,3000\n")
	s.run(jobs.Invoice, "2025-05-22")
	s.notifyAt("2025-05-22 10:00")
	var channels []sql.Channel
	for _, d := range Must(s.Deliveries(t.Context(), ""))(t) {
		channels = append(channels, d.Channel)
	}
	Equal(t, "order", slices.Compact(channels), "[email vchasno]")
	Equal(t, "three acts, and every invoice", len(s.uploaded()), fmt.Sprint(3+len(s.documents())))
	for n := range s.uploaded() {
		s.file(n+1, func(d *standin.VchasnoDocument) { Contains(t, d.Name, d.Details.Get("doc_number")) })
	}
	Equal(t, "some are of one day", len(s.documents()) > 4, "true")
}

func TestAFileOverTheServicesLimitIsLeftToAPerson(t *testing.T) {
	t.Parallel()
	s := newWorld(t, "", "").withVchasno(1)
	Must(s.database().Exec(`INSERT INTO files VALUES ('2025-000001', 0, '2025-000001-invoice.pdf', '', zeroblob(6000000))`))(t)
	Contains(t, s.notifyAt("2025-05-12 10:00").Troubles, "larger than the 5 MB")
	Equal(t, "uploads", s.uploaded(), "[]")
}

func TestTheDaemonUploadsForTenMinutesAtATime(t *testing.T) {
	t.Parallel()
	s := newWorld(t, "", "").withVchasno(3)
	s.service.Change(func(state *standin.VchasnoState) {
		state.BeforeUpload = func(http.ResponseWriter, *http.Request) bool { return s.clock.Add(3*60) < 0 }
	})
	for _, want := range []string{"4", "6"} {
		s.runWith(jobs.Notify, jobs.RunOptions{Trigger: sql.Scheduled})
		Equal(t, "uploads", len(s.uploaded()), want)
	}
}

func TestVchasnoIsChosenByContractCheckedAndLeftOutOfATrial(t *testing.T) {
	w := newWorld(t, "", "")
	site := w.withSite("2025-03-01", quietDays).Settings()
	w.fixed(2)
	Equal(t, "while nobody uses it", w.finding("vchasno").What, "")
	_, err := w.try("contracts", "contract,e_documents\n1,M.E.Doc\n")
	Contains(t, err, "write vchasno")
	Contains(t, w.load("contracts", "contract,e_documents\n1,vchasno\n2,vchasno\n").Replaced, "e_documents")
	Must(w.undo(w.lastImport().ID))(t)
	w.load("contracts", "contract,e_documents\n1,vchasno\n")
	Contains(t, w.finding("vchasno"), "vchasno false", "config.yaml has no `vchasno`")
	w.meter("2025-04", 1000, 1000)
	w.run(jobs.Settle, "2025-05-12")
	Equal(t, "without settings", w.notifyAt("2025-05-12 10:00").Summary(), "2 emails written to outbox/; 1 trouble")

	s := signing{world: w, service: standin.NewVchasno(t)}
	w.configure(site + fmt.Sprintf("vchasno: {url: %q}\nnotices: {redirect_to: trial@example.com}\n", s.service.URL))
	Contains(t, w.notifyAt("2025-05-12 10:05").Did, "1 e-document written to outbox/")
	Equal(t, "in a trial", s.uploaded(), "[]")
	Contains(t, w.finding("vchasno"), "vchasno true")
	t.Setenv("RAKHUNOK_VCHASNO_TOKEN", "wrong")
	Contains(t, w.finding("vchasno"), "vchasno false", "login_required", "check RAKHUNOK_VCHASNO_TOKEN")
}
