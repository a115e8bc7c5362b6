package linear

import (
	"github.com/dikin-solver/dikin/internal/vector"
)

func resize(size int, vectors ...*[]float64) {
	for _, v := range vectors {
		*v = vector.Resize(*v, size)
	}
}
