package result

import (
	"archive/zip"
	"encoding/binary"
	"fmt"
	"io"
	"strings"
)

// WriteNPZ writes the result as a NumPy archive: an array for each of its
// vectors, and in summary.json the JSON without its variables and constraints.
// Python reads a million numbers so in a hundredth of the time that JSON takes.
func (r *Result) WriteNPZ(w io.Writer, history bool) error {
	archive := zip.NewWriter(w)
	add := func(name string, fill func(io.Writer) error) error {
		member, err := archive.CreateHeader(&zip.FileHeader{Name: name, Method: zip.Store})
		if err != nil {
			return err
		}
		return fill(member)
	}
	if err := add("summary.json", func(w io.Writer) error { return r.WriteSummaryJSON(w, false, history) }); err != nil {
		return err
	}
	s := r.Solution
	for _, array := range []struct {
		name   string
		values []float64
	}{{"values", s.Values}, {"reduced_costs", s.ReducedCosts}, {"row_values", s.RowValues}, {"duals", s.Duals}, {"ray", s.Ray}} {
		if err := add(array.name+".npy", func(w io.Writer) error { return writeNPY(w, array.values) }); err != nil {
			return err
		}
	}
	return archive.Close()
}

// writeNPY writes a vector in version 1 of NumPy's format, whose header is padded to 64 bytes.
func writeNPY(w io.Writer, values []float64) error {
	const magic, alignment = "\x93NUMPY\x01\x00", 64
	header := fmt.Sprintf("{'descr': '<f8', 'fortran_order': False, 'shape': (%d,)}", len(values))
	header += strings.Repeat(" ", alignment-1-(len(magic)+2+len(header))%alignment) + "\n"
	head := append(binary.LittleEndian.AppendUint16([]byte(magic), uint16(len(header))), header...)
	if _, err := w.Write(head); err != nil {
		return err
	}
	return binary.Write(w, binary.LittleEndian, values)
}
