package family

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
)

func group(names []string) []Family {
	return Group(len(names), func(i int) string { return names[i] })
}

func TestGroup(t *testing.T) {
	for names, want := range map[string]string{
		"":                                             "",
		"budget ship_1_7_s21 ship_10_2_s3":             "budget:1 ship_*:2",
		"beta10 over0 beta11 over1":                    "beta*:2 over*:2",
		"balance[a,1] balance[b[2]] cap[1]":            "balance[…]:2 cap[1]:1",
		"x1[1] x1[2] x2[1] x2[2]":                      "x1[…]:2 x2[…]:2",
		"p(a,00:00)#0 p(b,01:00)#1":                    "p(…)#*:2",
		"unit[1].on[3] unit[2].on[4]":                  "unit[…].on[…]:2",
		"co2_cap co2_use_1 co2_use_2":                  "co2_cap:1 co2_use_*:2",
		"max_power_1 max_power_2 max_ramp_1":           "max_power_*:2 max_ramp_1:1",
		"cap_1 cap_2 cap_total":                        "cap_*:2 cap_total:1",
		"up_3_7 up_all_7 up_3_all":                     "up_*:3",
		"x1_in x2_in x1_out x2_out":                    "x*_in:2 x*_out:2",
		"x1_a1 x2_a2 x1_b1 x2_b2":                      "x*_a*:2 x*_b*:2",
		"c_e_need_item1_ c_e_need_item2_":              "c_e_need_item*_:2",
		"to_ä to_ö to_ü to_é to_è to_ê to_à to_á to_â": "to_*:9",
		"c_u_a_ c_u_b_ c_u_c_ c_u_d_ c_u_e_ c_u_f_ c_u_g_ c_u_h_ c_u_i_": "c_u_a_:1 c_u_b_:1 c_u_c_:1 c_u_d_:1 c_u_e_:1 c_u_f_:1 c_u_g_:1 c_u_h_:1 c_u_i_:1",
	} {
		var got []string
		for _, f := range group(strings.Fields(names)) {
			got = append(got, fmt.Sprintf("%s:%d", f.Label, len(f.Members)))
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%s: got %v, want %s", names, got, want)
		}
	}
}

func TestEachNameHasOneFamilyWhoseLabelMatchesIt(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	pieces := []string{"a", "a", "b", "ö", "ä", "_", "_", "_", "1", "23", "[", "]", "#", "*", "\xff"}
	for range 300 {
		names := make([]string, 100)
		for i := range names {
			for range random.IntN(6) {
				names[i] += pieces[random.IntN(len(pieces))]
			}
		}
		seen := map[int]int{}
		for _, f := range group(names) {
			for _, i := range f.Members {
				if seen[i]++; !Pattern(f.Label).Matches(names[i]) || seen[i] > 1 {
					t.Fatalf("%q is in %q, its family number %d", names[i], f.Label, seen[i])
				}
			}
		}
		if len(seen) != len(names) {
			t.Fatalf("%d of %d names have a family", len(seen), len(names))
		}
	}
}

func TestPatterns(t *testing.T) {
	for _, c := range []struct {
		pattern Pattern
		yes, no string
	}{
		{"ship_*", "ship_ ship_1_2", "ship reship_1"},
		{"*_s1", "a_s1 a_s1_s1", "a_s10"},
		{"balance", "balance balance[3] balance(a)#1", "balance_3 balances[1]"},
		{"flow[a,*]", "flow[a,1] flow[a,]", "flow[b,1] flowa"},
		{"flow[…]", "flow[a,1]", "flow(a)"},
		{"K?ln", "Köln Koln", "Kln Koeln"},
		{"", "", "a [1]"},
	} {
		for name := range strings.FieldsSeq(c.yes) {
			if !(Patterns{"other", c.pattern}).Matches(name) {
				t.Errorf("%q does not match %q", c.pattern, name)
			}
		}
		for name := range strings.FieldsSeq(c.no) {
			if c.pattern.Matches(name) {
				t.Errorf("%q matches %q", c.pattern, name)
			}
		}
	}
}
