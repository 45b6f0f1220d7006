// Package today shows what waits for the clerk: months, holds, reviews and findings.
package today

import (
	"slices"

	"rakhunok/internal/rules/paging"
	"rakhunok/jobs/internal/board"
	"rakhunok/jobs/internal/closing"
	"rakhunok/jobs/internal/desk/runs"
	"rakhunok/jobs/internal/desk/ui"
	"rakhunok/jobs/internal/documents"
	"rakhunok/jobs/internal/overview"
)

// Part returns the first page, the lists behind it, and the forms that cure holds.
func Part() ui.Part {
	return ui.NewPart(ui.Pages{"{$}": firstPage, "tasks": tasksOfOneKind, "holds": holdsOfOneGroup}, holdForms())
}

// firstFew is how much of each list the first page shows.
var firstFew = paging.Page{Size: 5}

func firstPage(v *ui.Visit) error {
	status, err := overview.ReadFindings(v.Ctx, v.Env, closing.NoOutlook)
	if err != nil {
		return err
	}
	work, err := holdSections(v)
	if err != nil {
		return err
	}
	for _, list := range taskLists(v, status) {
		if list.count == 0 {
			continue
		}
		s := ui.Section{Title: list.title + ": " + ui.Count(list.count), Actions: list.actions}
		var hasMore bool
		if s.Tasks, hasMore, err = list.load(firstFew); err != nil {
			return err
		}
		if hasMore {
			s.Links = []ui.Link{{Text: v.Say("Show all"), Href: ui.Address("tasks", ui.Subject{"kind": list.kind})}}
		}
		work = append(work, s)
	}
	if len(work) == 0 {
		work = []ui.Section{{Lines: []string{v.Say("Nothing waits for you.")}}}
	}
	acts, err := actsSection(v, firstFew)
	if err != nil {
		return err
	}
	head, err := monthsSection(v, status.Months)
	if err != nil {
		return err
	}
	if status.Stopped != "" {
		head.Faults = []string{v.Tell(status.TellStopped())}
	}
	return v.ShowPage(v.Say("Today, %s", v.Date(status.Date)), slices.Concat([]ui.Section{head}, work, acts)...)
}

func monthsSection(v *ui.Visit, months []closing.MonthStatus) (ui.Section, error) {
	const mostMonths = 6
	if len(months) == 0 || len(months) == 1 && months[0].Contracts == 0 {
		return ui.Section{Lines: []string{v.Say("No month has anything to bill yet. Start with the contracts and their points.")},
			Actions: []ui.Link{v.Action(ui.NewContractForm, nil), v.Action(ui.ImportForm, nil)}}, nil
	}
	var s ui.Section
	if len(months) > mostMonths {
		s.Notes = []string{v.Say("These are the first %s of %s.", ui.Count(mostMonths), ui.Count(len(months)))}
	}
	for _, m := range months[:min(len(months), mostMonths)] {
		t, err := monthTask(v, m)
		if err != nil {
			return s, err
		}
		s.Tasks = append(s.Tasks, t)
	}
	s.Tasks[0].Actions = append(s.Tasks[0].Actions, v.Action(ui.ImportForm, nil))
	return s, nil
}

// monthTask looks for missing data in the last month only: the days of earlier ones have come, and their holds tell of it.
func monthTask(v *ui.Visit, m closing.MonthStatus) (t ui.Task, err error) {
	var unmetered int
	if !m.Closed && m.Month == v.Env.Today().Month()-1 {
		unmetered, err = board.CountUnmetered(v.Ctx, v.Env, m.Month)
	}
	t = ui.Task{Title: ui.Link{Text: v.Term(v.Month(m.Month)), Href: runs.BoardAddress(m.Month, "")}, Text: runs.DescribeMonth(v, m, unmetered)}
	if !m.Closed {
		t.Actions = []ui.Link{runs.SettleLink(v, m.Month)}
	}
	if unmetered > 0 {
		t.Actions = append(t.Actions, ui.Link{Text: v.Say("Who lacks data"), Href: runs.BoardAddress(m.Month, board.MeterData)})
	}
	return t, err
}

func tasksOfOneKind(v *ui.Visit) error {
	if v.Query("kind") == actsKind {
		acts, err := actsSection(v, v.AskedPage())
		if err != nil {
			return err
		}
		return v.ShowPage(v.Say("Acts"), acts...)
	}
	status, err := overview.ReadFindings(v.Ctx, v.Env, closing.NoOutlook)
	if err != nil {
		return err
	}
	lists := taskLists(v, status)
	i := slices.IndexFunc(lists, func(l taskList) bool { return l.kind == v.Query("kind") })
	if i < 0 {
		return ui.ErrNoPage
	}
	tasks, hasNext, err := lists[i].load(v.AskedPage())
	if err != nil {
		return err
	}
	return v.ShowPage(lists[i].title+": "+ui.Count(lists[i].count), ui.Section{Actions: lists[i].actions, Tasks: tasks, Links: v.Pager(hasNext)})
}

const actsKind = "acts"

// actsSection has the last settled month's acts that have had no answer. Most never get one, so on the first page it is folded.
func actsSection(v *ui.Visit, page paging.Page) ([]ui.Section, error) {
	acts, hasNext, err := documents.UnansweredActs(v.Ctx, v.Env, page)
	if err != nil || len(acts) == 0 {
		return nil, err
	}
	s := ui.Section{Title: v.Say("Acts of %s without an answer", v.Month(acts[0].Month)), Folded: page == firstFew, Links: v.Pager(hasNext)}
	if s.Folded && hasNext {
		s.Links = []ui.Link{{Text: v.Say("Show all"), Href: ui.Address("tasks", ui.Subject{"kind": actsKind})}}
	}
	s.Tasks, err = tasksOf(acts, func(act documents.Act) (ui.Task, error) {
		t := ui.Task{
			Title: ui.Link{Text: v.Say("Act %s, contract %s", act.Number.String(), string(act.Contract)), Href: ui.DocumentAddress(act.Number.String())},
			Text:  v.Term(string(act.State)) + ", " + v.Date(act.Date),
		}
		return withForms(v, t, ui.Subject{"number": act.Number.String()}, ui.ActForm)
	})
	return []ui.Section{s}, err
}
