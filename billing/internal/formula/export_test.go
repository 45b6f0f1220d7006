package formula

import "math/big"

// BothSums returns each of f's sums that fits in integers, worked out that way and hour by hour.
func BothSums(f *Formula, env Env) (fast, plain []*big.Rat) {
	f.root.walk(func(n *node) {
		if n.op != opSum {
			return
		}
		if value, fitted := NewEvaluation(env).sumInIntegers(n.args[0]); fitted {
			slow, _ := NewEvaluation(env).sumHourByHour(n.args[0])
			fast, plain = append(fast, value), append(plain, slow)
		}
	})
	return fast, plain
}
