package closing

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/issuing"
	"rakhunok/jobs/internal/lists"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// UnbilledCause is why a point's energy is not billed as it was metered.
type UnbilledCause string

// Energy outside every contract's term is usually another supplier's. The other two need the operator.
const (
	AwaitsCorrection UnbilledCause = "awaits-correction"
	OutsidePoint     UnbilledCause = "outside-point"
	OutsideContract  UnbilledCause = "outside-contract"
)

// Unbilled is metered energy of a past month that no document bills. It is negative where more was billed than is now metered.
type Unbilled struct {
	EIC      billing.EIC        `json:"eic"`
	Contract billing.ContractID `json:"contract"`
	Month    billing.Month      `json:"month"`
	Days     billing.Period     `json:"days"`
	Volume   billing.Energy     `json:"kwh"`
	Cause    UnbilledCause      `json:"cause"`
}

func (u Unbilled) String() string { return u.Message().English }

// Message tells the matter.
func (u Unbilled) Message() message.Text {
	subject := message.New("point %s, %s", u.EIC, u.Month)
	switch {
	case u.Cause == OutsidePoint:
		return message.New("%s: %s kWh metered on %s are not billed, as contract %s does not have the point on those days", subject, u.Volume, u.Days, u.Contract)
	case u.Cause == OutsideContract:
		return message.New("%s: %s kWh metered on %s are not billed, as they are outside the term of contract %s", subject, u.Volume, u.Days, u.Contract)
	case u.Volume < 0:
		return message.New("%s: contract %s was billed %s kWh more than is now metered", subject, u.Contract, -u.Volume)
	}
	return message.New("%s: %s kWh of contract %s are metered but not billed yet", subject, u.Volume, u.Contract)
}

// Cure is the English of TellCure.
func (u Unbilled) Cure() string { return u.TellCure().English }

// TellCure names the commands that account for the energy.
func (u Unbilled) TellCure() message.Text {
	if u.Cause == AwaitsCorrection {
		return message.Command("rakhunok run settle offers the correction, or says what it lacks")
	}
	return message.New("import the right dates, or if it is not yours to bill, rakhunok unbilled dismiss %s --month %s --reason TEXT", u.EIC, u.Month)
}

// DismissalMark names a finding with its figure, so that a dismissal lapses when the figure moves.
func DismissalMark(u Unbilled) string {
	return fmt.Sprintf("not ours %s %s %s %s", u.EIC, u.Month, u.Cause, u.Volume)
}

// FindUnbilled looks at each month that is over. Of the settled contract-months it works out again those that recheck chooses.
func (calc *Calculator) FindUnbilled(tx *sql.Tx, contracts []billing.Contract, recheck func(sql.Standing) bool) ([]Unbilled, error) {
	points, err := tx.PointsWithGaps(calc.run.Settings.FirstMonth.First())
	if err != nil {
		return nil, err
	}
	reviews, err := tx.Reviews()
	if err != nil {
		return nil, err
	}
	reviewed := lists.GroupBy(reviews, func(r sql.ContractMonth) billing.Month { return r.Month })
	coverage := newCoverage(points, contracts)
	var all []Unbilled
	for month := calc.run.Settings.FirstMonth; month != 0 && month < calc.run.Day.Month(); month++ {
		outside, outsideErr := coverage.outside(tx, month)
		var revised []Unbilled
		var revisedErr error
		if reviewed[month] != nil || recheck(sql.Standing{Final: true}) {
			revised, revisedErr = calc.revisedSinceSettled(tx, month, recheck)
		}
		if err := errors.Join(outsideErr, revisedErr); err != nil {
			return nil, err
		}
		for _, u := range slices.Concat(outside, revised) {
			dismissal, err := tx.Mark(DismissalMark(u))
			if err != nil {
				return nil, err
			}
			if dismissal == "" {
				all = append(all, u)
			}
		}
	}
	slices.SortStableFunc(all, func(a, b Unbilled) int { return cmp.Or(cmp.Compare(a.Month, b.Month), cmp.Compare(a.EIC, b.EIC)) })
	return all, nil
}

func (calc *Calculator) revisedSinceSettled(tx *sql.Tx, month billing.Month, recheck func(sql.Standing) bool) ([]Unbilled, error) {
	standings, err := tx.Standings(month)
	if err != nil {
		return nil, err
	}
	maps.DeleteFunc(standings, func(_ billing.ContractID, s sql.Standing) bool { return !s.Final || !recheck(s) })
	var found []Unbilled
	for ids := range slices.Chunk(slices.SortedFunc(maps.Keys(standings), billing.ContractID.Compare), work.BatchSize) {
		all, err := loadMonth(calc.run, tx, month, ids)
		if err != nil {
			return nil, err
		}
		settled, err := loadSettled(tx, all)
		if err != nil {
			return nil, err
		}
		outcomes, err := calc.estimate(tx, all)
		if err != nil {
			return nil, err
		}
		for i, c := range all {
			found = append(found, volumeDifferences(settled[c.id()], meteredNow(c, outcomes[i]))...)
		}
	}
	return found, nil
}

// meteredNow returns each point's energy as it would be billed today, or as the meters show it where the month would be held.
func meteredNow(c contractMonth, o issuing.Outcome) map[billing.EIC]billing.Energy {
	if o.Err == nil {
		return billedByPoint(o.Docs[0])
	}
	holders := lists.GroupBy(c.Points, func(p billing.Point) billing.EIC { return p.EIC })
	metered := map[billing.EIC]billing.Energy{}
	for _, reading := range c.Readings {
		if reading.Month == c.Month && reading.EIC == reading.EIC.Point() {
			metered[reading.EIC] = reading.MeteredByContract(holders[reading.EIC])[c.id()]
		}
	}
	return metered
}

func billedByPoint(doc billing.Document) map[billing.EIC]billing.Energy {
	billed := map[billing.EIC]billing.Energy{}
	for _, line := range doc.Lines {
		for _, point := range line.Points {
			billed[point.EIC] += *point.Volume
		}
	}
	return billed
}

// volumeDifferences leaves out energy that has only moved between the contract's points.
func volumeDifferences(settled billing.Document, metered map[billing.EIC]billing.Energy) []Unbilled {
	for eic, billed := range billedByPoint(settled) {
		metered[eic] -= billed
	}
	var differences []Unbilled
	var net billing.Energy
	for eic, volume := range metered {
		net += volume
		if volume != 0 {
			differences = append(differences, Unbilled{eic, settled.Contract, settled.Month, settled.Days, volume, AwaitsCorrection})
		}
	}
	if net == 0 {
		return nil
	}
	return differences
}

// ListUnbilled lists the metered energy of past months that no document bills, and that the operator has not dismissed.
func ListUnbilled(ctx context.Context, env *work.Env) ([]Unbilled, error) {
	r, err := work.NewRun(ctx, env, work.RunOptions{})
	if err != nil {
		return nil, err
	}
	return work.Read(ctx, env.Store, NewCalculator(r).unbilledUnderReview)
}

func (calc *Calculator) unbilledUnderReview(tx *sql.Tx) ([]Unbilled, error) {
	contracts, err := tx.ContractOutlines()
	if err != nil {
		return nil, err
	}
	return calc.FindUnbilled(tx, contracts, UnderReview)
}

// UnderReview chooses the settled months whose inputs have changed since.
func UnderReview(s sql.Standing) bool { return s.Review }

// EverySettled chooses all settled months.
func EverySettled(sql.Standing) bool { return true }

// DismissUnbilled records that a point's energy outside its days is not the supplier's to bill, and returns it.
// A zero month stands for all that are listed.
func DismissUnbilled(ctx context.Context, env *work.Env, eic billing.EIC, month billing.Month, reason string) ([]Unbilled, error) {
	if err := work.NeedReason(reason); err != nil {
		return nil, err
	}
	r, err := work.NewRun(ctx, env, work.RunOptions{})
	if err != nil {
		return nil, err
	}
	return work.Write(ctx, env.Store, func(tx *sql.Tx) ([]Unbilled, error) {
		contracts, err := tx.ContractOutlines()
		if err != nil {
			return nil, err
		}
		all, err := NewCalculator(r).FindUnbilled(tx, contracts, EverySettled)
		all = slices.DeleteFunc(all, func(u Unbilled) bool { return u.EIC != eic || month != 0 && u.Month != month })
		if err == nil && len(all) == 0 {
			err = work.WrongCallf("nothing of that is unbilled; `rakhunok unbilled` lists what is")
		}
		for _, u := range all {
			err = errors.Join(err, tx.SetMark(DismissalMark(u), reason), env.Audit(tx, message.New("dismiss"), u.Contract, u.Message(), reason))
		}
		return all, err
	})
}
