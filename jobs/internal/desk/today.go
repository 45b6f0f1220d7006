package desk

import (
	"slices"

	"rakhunok/internal/rules/paging"
	"rakhunok/jobs/internal/closing"
	"rakhunok/jobs/internal/documents"
	"rakhunok/jobs/internal/overview"
)

// firstFew is how much of each list the first page shows.
var firstFew = paging.Page{Size: 5}

// taskList is one kind of task. load makes the tasks of one page only, since their forms cost queries.
type taskList struct {
	kind, title string
	count       int
	load        func(paging.Page) (tasks []task, hasNext bool, err error)
	actions     []link
}

func listOf[Item any](kind, title string, items []Item, describe func(Item) (task, error)) taskList {
	return taskList{kind: kind, title: title, count: len(items), load: func(page paging.Page) ([]task, bool, error) {
		some, hasNext := paging.Of(page, items)
		tasks, err := tasksOf(some, describe)
		return tasks, hasNext, err
	}}
}

func tasksOf[Item any](items []Item, describe func(Item) (task, error)) ([]task, error) {
	tasks := make([]task, len(items))
	for i, item := range items {
		var err error
		if tasks[i], err = describe(item); err != nil {
			return nil, err
		}
	}
	return tasks, nil
}

// withForms puts forms into a task, for a clerk.
func (v *visit) withForms(t task, about subject, names ...formName) (task, error) {
	for _, name := range names {
		view, err := v.inline(name, about)
		if err != nil || view == nil {
			return t, err
		}
		t.Forms = append(t.Forms, *view)
	}
	return t, nil
}

func today(v *visit) error {
	status, err := overview.ReadFindings(v.ctx, v.Env, closing.NoOutlook)
	if err != nil {
		return err
	}
	work, err := v.holdSections()
	if err != nil {
		return err
	}
	for _, list := range v.taskLists(status) {
		if list.count == 0 {
			continue
		}
		s := section{Title: list.title + ": " + count(list.count), Actions: list.actions}
		var hasMore bool
		if s.Tasks, hasMore, err = list.load(firstFew); err != nil {
			return err
		}
		if hasMore {
			s.Links = []link{{Text: v.say("Show all"), Href: address("tasks", subject{"kind": list.kind})}}
		}
		work = append(work, s)
	}
	if len(work) == 0 {
		work = []section{{Lines: []string{v.say("Nothing waits for you.")}}}
	}
	acts, err := v.actsSection(firstFew)
	if err != nil {
		return err
	}
	head := v.monthsSection(status.Months)
	if status.Stopped != "" {
		head.Faults = []string{v.retell(status.Stopped)}
	}
	return v.showPage(v.say("Today, %s", v.date(status.Date)), slices.Concat([]section{head}, work, acts)...)
}

func (v *visit) monthsSection(months []closing.MonthStatus) section {
	const mostMonths = 6
	if len(months) == 0 || len(months) == 1 && months[0].Contracts == 0 {
		return section{Lines: []string{v.say("No month has anything to bill yet. Start with the contracts and their points.")},
			Actions: []link{v.action("new-contract", nil), v.action("import", nil)}}
	}
	var s section
	if len(months) > mostMonths {
		s.Notes = []string{v.say("These are the first %s of %s.", count(mostMonths), count(len(months)))}
	}
	for _, m := range months[:min(len(months), mostMonths)] {
		t := task{Title: link{Text: term(v.wording, v.month(m.Month)), Href: address("month", subject{"month": m.Month.String()})}, Text: v.describeMonth(m)}
		if !m.Closed {
			t.Actions = []link{v.closeLink(m.Month)}
		}
		s.Tasks = append(s.Tasks, t)
	}
	s.Tasks[0].Actions = append(s.Tasks[0].Actions, v.action("import", nil))
	return s
}

func (v *visit) describeMonth(m closing.MonthStatus) string {
	if m.Closed {
		return v.say("The month is closed. Contracts settled: %s.", count(m.Settled))
	}
	return v.say("Contracts settled: %s of %s. Held: %s.", count(m.Settled), count(m.Contracts), count(m.Held))
}

func tasksOfOneKind(v *visit) error {
	if v.query("kind") == actsKind {
		acts, err := v.actsSection(v.askedPage())
		if err != nil {
			return err
		}
		return v.showPage(v.say("Acts"), acts...)
	}
	status, err := overview.ReadFindings(v.ctx, v.Env, closing.NoOutlook)
	if err != nil {
		return err
	}
	lists := v.taskLists(status)
	i := slices.IndexFunc(lists, func(l taskList) bool { return l.kind == v.query("kind") })
	if i < 0 {
		return errNoPage
	}
	tasks, hasNext, err := lists[i].load(v.askedPage())
	if err != nil {
		return err
	}
	return v.showPage(lists[i].title+": "+count(lists[i].count), section{Actions: lists[i].actions, Tasks: tasks, Links: v.pager(hasNext)})
}

const actsKind = "acts"

// actsSection has the last settled month's acts that have had no answer. Most never get one, so on the first page it is folded.
func (v *visit) actsSection(page paging.Page) ([]section, error) {
	acts, hasNext, err := documents.UnansweredActs(v.ctx, v.Env, page)
	if err != nil || len(acts) == 0 {
		return nil, err
	}
	s := section{Title: v.say("Acts of %s without an answer", v.month(acts[0].Month)), Folded: page == firstFew, Links: v.pager(hasNext)}
	if s.Folded && hasNext {
		s.Links = []link{{Text: v.say("Show all"), Href: address("tasks", subject{"kind": actsKind})}}
	}
	s.Tasks, err = tasksOf(acts, func(act documents.Act) (task, error) {
		t := task{
			Title: link{Text: v.say("Act %s, contract %s", act.Number.String(), string(act.Contract)), Href: documentAddress(act.Number.String())},
			Text:  term(v.wording, act.State) + ", " + v.date(act.Date),
		}
		return v.withForms(t, subject{"number": act.Number.String()}, "act")
	})
	return []section{s}, err
}
