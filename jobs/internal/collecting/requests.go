package collecting

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strings"

	"rakhunok/billing"
	"rakhunok/internal/rules/collection"
	"rakhunok/internal/text/spelling"
	"rakhunok/jobs/internal/lists"
	"rakhunok/jobs/internal/work"
)

// Request asks each distribution operator, or the one named, to disconnect. A zero day is the earliest that the warning allows.
func Request(ctx context.Context, env *work.Env, t Taking, operator string, day billing.Date) (collection.Steps, error) {
	return take(ctx, env, t, func(f file) (made collection.Steps, err error) {
		warning, stands := f.Warning()
		receipt := f.Steps.Answers(warning.ID).Last()
		earliest := max(f.Steps.Earliest(warning, f.Calendar), f.Calendar.AddWorkingDays(f.Day, 1))
		switch {
		case !stands:
			return nil, work.WrongCallf("contract %s has no warning about a debt that is still overdue; `rakhunok notices warn-disconnection` makes one", f.id())
		case receipt.ID == 0:
			return nil, work.WrongCallf("the term of %s runs from its receipt; record that with `rakhunok collection received`", warning.ID)
		case day != 0 && day < earliest:
			return nil, work.WrongCallf("%s allows a disconnection from %s", warning.ID, earliest)
		case f.position.Contract.Protection != billing.Unprotected && !warning.Special:
			return nil, work.WrongCallf("the consumer is protected now, and %s was an ordinary warning; make another under the special procedure", warning.ID)
		}
		if err := f.checkNoMoneyWaits(); err != nil {
			return nil, err
		}
		details := collection.Details{From: cmp.Or(day, earliest), Hour: warning.Hour, Partial: warning.Partial, Special: warning.Special, Debts: collection.DebtsOf(warning.Left(f.Ground()))}
		byOperator := f.unrequested(warning, receipt, details.From)
		for _, name := range slices.Sorted(maps.Keys(byOperator)) {
			if details.Operator, details.Points = name, byOperator[name]; !isOperator(name, operator) {
				continue
			}
			step, err := f.add(collection.Request, receipt, details)
			if made = append(made, step); err != nil {
				return nil, err
			}
		}
		if len(made) == 0 {
			return nil, work.WrongCallf("%s has no point that is supplied on %s and lacks a request to its operator %s", warning.ID, details.From, operator)
		}
		return made, nil
	})
}

// unrequested groups the warning's points that are still supplied on a day by their operators, but for those that have had a request.
func (f file) unrequested(warning, receipt collection.Step, day billing.Date) map[string][]billing.Point {
	points := slices.DeleteFunc(f.pointsOn(day), func(p billing.Point) bool {
		return !slices.ContainsFunc(warning.Points, func(warned billing.Point) bool { return warned.EIC == p.EIC })
	})
	byOperator := lists.GroupBy(points, func(p billing.Point) string { return p.DSO })
	for _, earlier := range f.Steps.Answers(receipt.ID) {
		delete(byOperator, earlier.Operator)
	}
	return byOperator
}

func isOperator(name, asked string) bool {
	return strings.TrimSpace(asked) == "" || spelling.Key(name) == spelling.Key(asked)
}

// Follow records what follows each operator's request, or the named one's: its withdrawal, the disconnection, the request to reconnect, or the reconnection.
func Follow(ctx context.Context, env *work.Env, t Taking, kind collection.Kind, operator string) (collection.Steps, error) {
	if kind.Follows() != collection.Request && kind != collection.Reconnection && kind != collection.Reconnected {
		return nil, work.WrongCallf("%s follows no request", kind)
	}
	return take(ctx, env, t, func(f file) (made collection.Steps, err error) {
		for _, open := range f.Steps.Open(kind.Follows()).Where(func(s collection.Step) bool { return isOperator(s.Operator, operator) }) {
			left := f.Steps.Origin(open, collection.Warning).Left(f.Ground())
			step, err := f.add(kind, open, collection.Details{Operator: open.Operator, Points: open.Points, From: open.From, Debts: collection.DebtsOf(left)})
			if made = append(made, step); err != nil {
				return nil, err
			}
		}
		if len(made) == 0 {
			return nil, work.WrongCallf("contract %s has no open step of the kind %s, as there is none or another has followed it; `rakhunok collection steps` lists its steps", f.id(), kind.Follows())
		}
		return made, nil
	})
}
