package format

import (
	"bytes"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"testing"
)

const (
	mpsHead = "NAME t|ROWS| N z| G need|COLUMNS| x z 2 need 1|" // six lines
	mpsRows = "min +2x; need[0,] +1x; "
	mpsTwo  = mpsHead + " y need 1|"
	twoRest = "; need[0,] +1x +1y; x[0,] y[0,]"
)

var mpsReadings = []reading{
	{"objective constant", mpsHead + "RHS| b z 5 need 3|ENDATA", "min -5 +2x; need[3,] +1x; x[0,]", ""},
	{"no set names", mpsHead + "RHS| need 3|BOUNDS| UP x 4| MI x|ENDATA", "min +2x; need[3,] +1x; x[,4]", ""},
	{"set named like a row", mpsHead + "RHS| need need 3|ENDATA", "min +2x; need[3,] +1x; x[0,]", ""},
	{"numbers", mpsHead + "RHS| b need 1D5|BOUNDS| LO b x -1e30| UP b x 0x1.8p+1|ENDATA", "min +2x; need[100000,] +1x; x[,3]", ""},
	{"sense by comment", "*SENSE:Maximize|" + mpsHead + "ENDATA", "max +2x; need[0,] +1x; x[0,]", ""},
	{"sense on two lines", "OBJSENSE|MAXIMIZE|" + mpsHead + "ENDATA", "max +2x; need[0,] +1x; x[0,]", ""},
	{"sense on one line", "objsense max|" + mpsHead + "ENDATA", "max +2x; need[0,] +1x; x[0,]", ""},
	{"named objective", "OBJNAME| b|ROWS| N a| N b|COLUMNS| x a 1 b 2|RHS| r a 9|ENDATA", "min +2x; x[0,]", ""},
	{"no objective", "ROWS| E a|COLUMNS| x a 1|ENDATA", "min; a[0,0] +1x; x[0,]", ""},
	{"no indentation", "ROWS|N z|L RHS|COLUMNS|RHS RHS 2|RHS|RHS RHS 4|BOUNDS|FR B RHS|ENDATA", "min; RHS[,4] +2RHS; RHS[,]", ""},
	{"all indented", " NAME a b c| ROWS|  L r| COLUMNS|  x r 1| RHS|  r 4| ENDATA", "min; r[,4] +1x; x[0,]", ""},
	{"remarks", "ROWS| N z $ cost|COLUMNS| x z 1 $ a b c d|ENDATA", "min +1x; x[0,]", ""},
	{"ranges", "ROWS| L l| G g| E up| E down|COLUMNS|RANGES| r l -2 g -2| r up 2 down -2|RHS| b l 5 g 5| b up 5 down 5|ENDATA",
		"min; l[3,5]; g[5,7]; up[5,7]; down[3,5];", ""},
	{"fixed format", "ROWS| N  NET COST| G  TOWN A|COLUMNS|    PLANT 1   NET COST             2   TOWN A               1|" +
		"RHS|    RHS 1     TOWN A               7|BOUNDS| FR BND       PLANT 1|ENDATA", "min +2PLANT 1; TOWN A[7,] +1PLANT 1; PLANT 1[,]", ""},
	{"fixed format shown late", "ROWS| N  z|COLUMNS|    x         z                    2|    café 2    z                    3|ENDATA",
		"min +2x +3café 2; x[0,] café 2[0,]", ""},
	{"resumed column", "ROWS| L a| L b|COLUMNS| x b 1| y a 2| x a 3|ENDATA", "min; a[,0] +3x +2y; b[,0] +1x; x[0,] y[0,]", ""},
	{"equal repeat", mpsHead + " x need 1|ENDATA", mpsRows + "x[0,]", "line 7: the entry"},
	{"lone negative upper bound", mpsHead + "BOUNDS| UP b x -3|ENDATA", mpsRows + "x[,-3]", "minus infinity"},
	{"crossed bounds", mpsHead + "BOUNDS| UP b x -3| LO b x 0|ENDATA", mpsRows + "x[0,-3]", ""},
	{"binary keeps its bound", mpsHead + "BOUNDS| UP b x 0| BV b x|ENDATA", mpsRows + "x[0,0]; integers [0]", ""},
	{"idle number", mpsHead + "BOUNDS| BV x 1|ENDATA", mpsRows + "x[0,1]; integers [0]", ""},
	{"new column", mpsHead + "BOUNDS| LI b y 4|ENDATA", mpsRows + "x[0,] y[4,]; integers [1]", `"y" is first named in BOUNDS`},
	{"markers", "ROWS| N z|COLUMNS| M 'MARKER' 'INTORG'| a z 1| b z 1| M 'MARKER' 'INTEND'| c z 1|BOUNDS| LO s b 0|ENDATA",
		"min +1a +1b +1c; a[0,1] b[0,] c[0,]; integers [0 1]", "taken to be binary"},
	{"alternative sets", mpsTwo + "BOUNDS| UP one x 1| UP two y 5| UP two x 2|ENDATA", "min +2x; need[0,] +1x +1y; x[0,1] y[0,]", "only the first"},
	{"a set for each line", mpsTwo + "BOUNDS| UP one x 1| UP two y 5|ENDATA", "min +2x; need[0,] +1x +1y; x[0,1] y[0,5]", "all are used"},
	{"QUADOBJ", mpsTwo + "QUADOBJ| x x 4| y x 3|ENDATA", "min +2x +2x*x +3x*y" + twoRest, ""},
	{"QMATRIX", mpsTwo + "QMATRIX| x x 4| y x 3| x y 3|ENDATA", "min +2x +2x*x +3x*y" + twoRest, ""},
	{"QSECTION", mpsTwo + "QSECTION z| x x 4| y x 3|ENDATA", "min +2x +2x*x +3x*y" + twoRest, ""},
	{"Q as a second file", mpsTwo + "ENDATA|NAME t|QSECTION| x x 4| y x 3| x y 3|ENDATA", "min +2x +2x*x +3x*y" + twoRest, ""},
	{"QCMATRIX", mpsTwo + "QCMATRIX need| x x 4| y x 3| x y 3|ENDATA", "min +2x; need[0,] +1x +1y +4x*x +6x*y; x[0,] y[0,]", ""},
	{"QSECTION of a row", mpsTwo + "QSECTION need| x x 4| y x 3|ENDATA", "min +2x; need[0,] +1x +1y +2x*x +3x*y; x[0,] y[0,]", ""},
	{"empty SOS", mpsHead + "SOS|ENDATA|\x1a", mpsRows + "x[0,]", ""},

	{"undeclared row", mpsHead + " y ned 1", `f:7: row "ned" is not declared in ROWS; did you mean "need"?`, ""},
	{"row twice", "ROWS| N z| G z", `f:3: row "z" is declared twice`, ""},
	{"row type", "ROWS| X z", `f:2: the type of a row`, ""},
	{"NaN", mpsHead + " y need NaN", `f:7: "NaN" is not a number`, ""},
	{"infinite entry", mpsHead + " y need 1e999", `f:7: the coefficient "1e999" is not finite`, ""},
	{"decimal comma", mpsHead + " y need 3,5", `f:7: "3,5" is not a number; write decimals`, ""},
	{"entry twice", mpsHead + " x need 3", `f:7: the entry for "x" and "need" is given twice, as 1 and as 3`, ""},
	{"entry twice, far apart", mpsTwo + " x need 3|ENDATA", `f:8: the entry for "x" and "need" is given twice`, ""},
	{"cost twice", mpsHead + " x z 3", `f:7: the entry for "x" and "z" is given twice`, ""},
	{"side twice", mpsHead + "RHS| b need 1 need 2", `f:8: row "need" is given the right-hand side 2`, ""},
	{"side without number", mpsHead + "RHS| b need", `f:8: row "need" has no number`, ""},
	{"impossible side", mpsHead + "RHS| b need 1e30", `f:8: the G row "need" cannot`, ""},
	{"bound without number", mpsHead + "BOUNDS| UP b x", `f:8: the UP bound of column "x" has no number`, ""},
	{"bound type", mpsHead + "BOUNDS| UB b x 1", `f:8: "UB" is not a type of bound; did you mean "UP"?`, ""},
	{"section", mpsHead + "BOUNDZ", `f:7: "BOUNDZ" is not a section of an MPS file; did you mean "BOUNDS"?`, ""},
	{"order", mpsHead + "ROWS", "f:7: the section ROWS is out of order", ""},
	{"truncated", mpsHead, "f:6: the file ends without ENDATA", ""},
	{"section after the end", mpsHead + "ENDATA|BOUNDS", "f:8: the section BOUNDS comes after ENDATA", ""},
	{"half a QMATRIX", mpsTwo + "QMATRIX| x y 3|ENDATA", `f:9: QMATRIX has an entry for "x" and "y", but none`, ""},
	{"asymmetric", mpsTwo + "QMATRIX| x y 3| y x 4|ENDATA", "f:10: QMATRIX is not symmetric", ""},
	{"SOS", mpsHead + "SOS| S1 SOS s1 1", "f:8: special ordered sets", ""},
	{"indicators", mpsHead + "INDICATORS| IF need x 1", "f:8: indicator constraints", ""},
	{"semicontinuous", mpsHead + "BOUNDS| SC b x 4", "f:8: semicontinuous", ""},
}

func TestReadMPS(t *testing.T) { checkReadings(t, mpsReadings) }

// A plain file's size lets the reader make room ahead, which must change nothing.
func TestLargeFileReadsAsItsStream(t *testing.T) {
	path := filepath.Join(t.TempDir(), "large.mps")
	must(0, WriteFile(path, banded(1000, 100_000, 2, rand.New(rand.NewPCG(1, 2)).Float64)))
	streamed := must(Read(bytes.NewReader(must(os.ReadFile(path))), path))
	if !reflect.DeepEqual(must(ReadFile(path)), streamed) || streamed.Problem.VariableNames[99_999] != "x100000" {
		t.Error("the two differ")
	}
}
