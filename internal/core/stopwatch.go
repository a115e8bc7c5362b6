package core

import "time"

// Stage has the fields of dikin.Stage.
type Stage struct {
	Name     string
	Duration time.Duration
}

// Stopwatch divides a solve's time among its stages.
type Stopwatch struct {
	Stages     []Stage
	began, lap time.Time
}

// Start begins a solve.
func (w *Stopwatch) Start() {
	now := time.Now()
	*w = Stopwatch{w.Stages[:0], now, now}
}

// Elapsed returns the time since the start.
func (w *Stopwatch) Elapsed() time.Duration { return time.Since(w.began) }

// Lap charges the time since the last lap to a stage.
func (w *Stopwatch) Lap(stage string) { w.Charge(stage, w.lap) }

// Charge takes the time since the given moment out of the present lap, for another stage.
func (w *Stopwatch) Charge(stage string, since time.Time) {
	spent := time.Since(since)
	w.lap = w.lap.Add(spent)
	for k := range w.Stages {
		if w.Stages[k].Name == stage {
			w.Stages[k].Duration += spent
			return
		}
	}
	w.Stages = append(w.Stages, Stage{stage, spent})
}
