package presolve

// Count is what one rule removed.
type Count struct {
	Rule          string
	Rows, Columns int
}

type rule uint8

const (
	emptyRowRule rule = iota
	singletonRowRule
	redundantRowRule
	forcingRowRule
	parallelRowRule
	dependentRowRule
	fixedColumnRule
	emptyColumnRule
	dualFixingRule
	dominatedColumnRule
	parallelColumnRule
	slackRule
	doubletonRule
	freeSingletonRule
	substitutionRule
	ruleCount
)

var ruleNames = [ruleCount]string{
	emptyRowRule:        "empty rows",
	singletonRowRule:    "singleton rows",
	redundantRowRule:    "redundant rows",
	forcingRowRule:      "forcing rows",
	parallelRowRule:     "parallel rows",
	dependentRowRule:    "dependent equations",
	fixedColumnRule:     "fixed columns",
	emptyColumnRule:     "empty columns",
	dualFixingRule:      "dual fixing",
	dominatedColumnRule: "dominated columns",
	parallelColumnRule:  "parallel columns",
	slackRule:           "slack columns",
	doubletonRule:       "doubleton equations",
	freeSingletonRule:   "free column singletons",
	substitutionRule:    "free column substitution",
}

// Counts returns what each rule removed, leaving out those that removed nothing.
func (r *Reduction) Counts() []Count {
	var counts []Count
	for rule, count := range r.removed {
		if count.Rows+count.Columns > 0 {
			count.Rule = ruleNames[rule]
			counts = append(counts, count)
		}
	}
	return counts
}
