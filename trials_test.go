package dikin_test

import "flag"

// trials is the number of seeds of each property test; go test -trials=N searches further.
var trials = 400

func init() { flag.IntVar(&trials, "trials", trials, "seeds for each property test") }
