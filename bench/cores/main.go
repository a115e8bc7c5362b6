// Command cores predicts how much faster each file would be solved on more cores than the machine has.
//
//	go run ./bench/cores -n 16 FILE...
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"path/filepath"
	"time"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/format"
	"github.com/dikin-solver/dikin/internal/machine/pool"
)

func main() {
	cores := flag.Int("n", 16, "the number of cores")
	flag.Parse()
	fmt.Printf("| problem | one thread | serial share | critical path | predicted on %d |\n|---|---|---|---|---|\n", *cores)
	for _, path := range flag.Args() {
		if err := predict(path, *cores); err != nil {
			log.Fatal(err)
		}
	}
}

func predict(path string, cores int) error {
	file, err := format.ReadFile(path)
	if err != nil {
		return err
	}
	solve := func(ctx context.Context, threads int) (float64, error) {
		began := time.Now()
		_, err := dikin.Solve(ctx, file.Problem, dikin.WithThreads(threads))
		return time.Since(began).Seconds(), err
	}
	// The model's own run is slower, by its clocks and its smaller tasks, so it is not the base.
	alone, err := solve(context.Background(), 1)
	if err != nil {
		return err
	}
	model := &pool.Model{Cores: cores}
	modelled, err := solve(model.Context(context.Background()), cores)
	fmt.Printf("| %s | %.1f s | %.1f%% | %.1f%% | %.1f |\n", filepath.Base(path), alone, 100*(1-model.Shared.Seconds()/modelled),
		100*model.CriticalPath.Seconds()/max(model.Dependent.Seconds(), 1e-9), alone/(modelled-model.Saved.Seconds()))
	return err
}
