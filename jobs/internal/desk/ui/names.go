package ui

// FormName is a form's part of its address. That of a job's form is the job's name.
type FormName string

// The forms of package books.
const (
	CloseBooksForm  FormName = "close-books"
	ReopenBooksForm FormName = "reopen-books"
	ExportTaxForm   FormName = "export-tax"
	SendActsForm    FormName = "send-reconciliations"
)

// The forms of package contracts.
const (
	NewContractForm      FormName = "new-contract"
	ContractForm         FormName = "contract"
	TermsForm            FormName = "terms"
	PenaltyLimitForm     FormName = "penalty-limit"
	RemoveContractForm   FormName = "remove-contract"
	RateForm             FormName = "rate"
	TotalForm            FormName = "total"
	ForecastForm         FormName = "forecast"
	NewPointForm         FormName = "new-point"
	PointForm            FormName = "point"
	PointDaysForm        FormName = "point-days"
	RemovePointForm      FormName = "remove-point"
	NextContractForm     FormName = "next-contract"
	ReadingsForm         FormName = "readings"
	DraftAddendumForm    FormName = "addendum"
	SendAddendumForm     FormName = "send-addendum"
	SignAddendumForm     FormName = "sign-addendum"
	RefuseAddendumForm   FormName = "refuse-addendum"
	WithdrawAddendumForm FormName = "withdraw-addendum"
)

// The forms of package debtors. That of any other step is the step's kind.
const (
	WarnForm             FormName = "warn"
	UndoStepForm         FormName = "undo-step"
	InvoiceSanctionsForm FormName = "invoice-sanctions"
)

// The forms of package files.
const (
	ImportForm FormName = "import"
	UndoForm   FormName = "undo"
)

// The forms of package invoices.
const (
	ActForm           FormName = "act"
	ReceivedForm      FormName = "received"
	CancelForm        FormName = "cancel"
	SendForm          FormName = "send"
	ExtraForm         FormName = "extra"
	ExpectedForm      FormName = "expected"
	ChargeForm        FormName = "charge"
	ResendForm        FormName = "resend"
	ResendFailedForm  FormName = "resend-failed"
	DismissNoticeForm FormName = "dismiss-notice"
	RevokeLinksForm   FormName = "revoke-links"
)

// The forms of package money.
const (
	AgreementForm       FormName = "agreement"
	CancelAgreementForm FormName = "cancel-agreement"
	EntryForm           FormName = "entry"
	WaiverForm          FormName = "waiver"
	ReverseForm         FormName = "reverse"
	CreditSanctionsForm FormName = "credit-sanctions"
	AssignForm          FormName = "assign"
	AimForm             FormName = "aim"
	NotOursForm         FormName = "not-ours"
	DismissRowForm      FormName = "dismiss-row"
)

// The forms of package runs.
const (
	SettleForm    FormName = "settle"
	InvoiceForm   FormName = "invoice"
	PenaltiesForm FormName = "penalties"
	VATForm       FormName = "vat"
	RecountForm   FormName = "recount"
	FetchForm     FormName = "fetch"
)

// The forms of package today.
const (
	ApproveForm      FormName = "approve"
	ReviewForm       FormName = "review"
	FaultForm        FormName = "fault"
	VATDoneForm      FormName = "vat-done"
	NotOurEnergyForm FormName = "not-our-energy"
)
