package today

import (
	"rakhunok/internal/rules/paging"
	"rakhunok/jobs/internal/desk/ui"
)

// taskList is one kind of task. load makes the tasks of one page only, since their forms cost queries.
type taskList struct {
	kind, title string
	count       int
	load        func(paging.Page) (tasks []ui.Task, hasNext bool, err error)
	actions     []ui.Link
}

func listOf[Item any](kind, title string, items []Item, describe func(Item) (ui.Task, error)) taskList {
	return taskList{kind: kind, title: title, count: len(items), load: func(page paging.Page) ([]ui.Task, bool, error) {
		some, hasNext := paging.Of(page, items)
		tasks, err := tasksOf(some, describe)
		return tasks, hasNext, err
	}}
}

func tasksOf[Item any](items []Item, describe func(Item) (ui.Task, error)) ([]ui.Task, error) {
	tasks := make([]ui.Task, len(items))
	for i, item := range items {
		var err error
		if tasks[i], err = describe(item); err != nil {
			return nil, err
		}
	}
	return tasks, nil
}

// withForms puts forms into a task, for a clerk.
func withForms(v *ui.Visit, t ui.Task, about ui.Subject, names ...ui.FormName) (ui.Task, error) {
	for _, name := range names {
		view, err := v.Inline(name, about)
		if err != nil || view == nil {
			return t, err
		}
		t.Forms = append(t.Forms, *view)
	}
	return t, nil
}
