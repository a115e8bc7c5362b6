package linear

import (
	"github.com/dikin-solver/dikin/internal/core"
)

func resize(size int, vectors ...*[]float64) {
	for _, v := range vectors {
		*v = core.Resize(*v, size)
	}
}
