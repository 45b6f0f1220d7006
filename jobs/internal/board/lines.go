package board

import (
	"cmp"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/rules/joblist"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/closing"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// Line is a row with what it lacks.
type Line struct {
	Row
	Consumer billing.Party
	Lacks    []message.Text
	// NeedsPerson is set where waiting will not do.
	NeedsPerson bool
}

// particulars are what only the rows shown are worth loading.
type particulars struct {
	isOver        bool
	consumers     map[billing.ContractID]billing.Party
	plans, finals map[billing.ContractID]work.Hold
	problems      map[string]message.Text // of emails, by their document
}

func explain(env *work.Env, tx *sql.Tx, calc *closing.Calculator, month billing.Month, rows []*Row) ([]Line, error) {
	lines := make([]Line, 0, len(rows))
	for batch := range slices.Chunk(rows, work.BatchSize) {
		p := particulars{isOver: month < env.Today().Month()}
		var consumersErr, plansErr, finalsErr, problemsErr error
		p.consumers, consumersErr = consumersOf(tx, month, idsWhere(batch, func(*Row) bool { return true }))
		p.plans, plansErr = calc.Obstacles(tx, joblist.Invoice, month, idsWhere(batch, func(r *Row) bool { return r.AwaitsPlan }))
		p.finals, finalsErr = calc.Obstacles(tx, joblist.Settle, month, idsWhere(batch, func(r *Row) bool { return r.IsOpen() && (p.isOver || r.HeldFinal != "") }))
		p.problems, problemsErr = mailProblems(tx, batch)
		if err := cmp.Or(consumersErr, plansErr, finalsErr, problemsErr); err != nil {
			return nil, err
		}
		for _, r := range batch {
			line := Line{Row: *r, Consumer: p.consumers[r.Contract]}
			line.addBilling(p)
			line.addSending(p)
			line.addDebt()
			lines = append(lines, line)
		}
	}
	return lines, nil
}

func mailProblems(tx *sql.Tx, rows []*Row) (map[string]message.Text, error) {
	var refs []string
	for _, r := range rows {
		if r.Is(Delivery) {
			refs = append(refs, r.Settlement.Number.String())
		}
	}
	if len(refs) == 0 {
		return nil, nil
	}
	notices, err := tx.Notices(sql.NoticeFilter{Refs: refs})
	problems := map[string]message.Text{}
	for _, n := range notices {
		if n.Kind == billing.DocumentNotice && n.Channel == sql.Email && n.Problem != "" {
			problems[n.Ref] = n.TellProblem()
		}
	}
	return problems, err
}

func (l *Line) waits(what message.Text) { l.Lacks = append(l.Lacks, what) }

func (l *Line) needs(what message.Text) {
	l.waits(what)
	l.NeedsPerson = true
}

func (l *Line) addBilling(p particulars) {
	plan, planIsHeld := p.plans[l.Contract]
	final, finalIsHeld := p.finals[l.Contract]
	if l.LacksForecast && plan.Cause != billing.NeedsForecast && final.Cause != billing.NeedsForecast {
		l.waits(message.New("the month's forecast has not come, or is not whole"))
	}
	switch {
	case planIsHeld:
		l.needs(plan.TellReason())
	case l.HeldPlan == billing.NeedsReview:
		l.needs(message.New("its planned invoices wait for review"))
	case l.AwaitsPlan:
		l.waits(message.New("its planned invoices are ready to be issued"))
	}
	switch {
	case finalIsHeld:
		l.needs(final.TellReason())
	case l.HeldFinal == billing.NeedsReview:
		l.needs(message.New("its settlement waits for review"))
	case l.IsOpen() && p.isOver:
		l.waits(message.New("it is ready to be settled"))
	case l.IsOpen() && len(l.Lacks) == 0:
		l.waits(message.New("it waits for the month to end"))
	}
}

func (l *Line) addSending(p particulars) {
	problem, hasProblem := p.problems[l.Settlement.Number.String()]
	switch {
	case hasProblem:
		l.needs(message.New("the invoice has not gone out: %s", problem))
	case l.Is(Delivery):
		l.waits(message.New("the invoice has not gone out yet"))
	case l.Act == billing.ActDisputed:
		l.needs(message.New("the consumer disputes the act"))
	case l.Is(Signature):
		l.waits(message.New("the act is not signed yet"))
	}
}

func (l *Line) addDebt() {
	if !l.Overdue.IsZero() {
		l.needs(message.New("%s UAH is overdue", l.Overdue))
	}
	if rest := l.Unpaid.Sub(l.Overdue); !rest.IsZero() {
		l.waits(message.New("%s UAH is still to be paid", rest))
	}
}
