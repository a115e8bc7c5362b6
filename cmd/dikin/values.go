package main

import (
	"errors"
	"math"
	"strconv"
	"strings"
	"time"
)

// durationValue is a flag such as 90s, 1h30m or 2.5, which is in seconds.
type durationValue time.Duration

func (d *durationValue) Set(text string) error {
	parsed, err := time.ParseDuration(text)
	seconds := parsed.Seconds()
	if err != nil {
		seconds, err = strconv.ParseFloat(strings.TrimSuffix(text, "s"), 64)
	}
	if err != nil || !(seconds >= 0) {
		return errors.New("this needs a time such as 30s, 5m or 1h30m")
	}
	*d = durationValue(saturate(seconds * float64(time.Second)))
	return nil
}

func (d *durationValue) String() string { return time.Duration(*d).String() }
func (d *durationValue) Type() string   { return "duration" }

// sizeValue is a flag such as 4GB, 512MiB or 1e9, which is in bytes.
type sizeValue int64

var bytesIn = map[string]float64{
	"": 1, "k": 1e3, "m": 1e6, "g": 1e9, "t": 1e12,
	"ki": 1 << 10, "mi": 1 << 20, "gi": 1 << 30, "ti": 1 << 40,
}

func (s *sizeValue) Set(text string) error {
	text = strings.TrimSuffix(strings.ToLower(text), "b")
	digits := strings.TrimRight(text, "kmgti")
	unit, known := bytesIn[text[len(digits):]]
	count, err := strconv.ParseFloat(strings.TrimSpace(digits), 64)
	if err != nil || !known || !(count >= 0) {
		return errors.New("this needs a size such as 500MB or 4GB")
	}
	*s = sizeValue(saturate(count * unit))
	return nil
}

func (s *sizeValue) String() string { return strconv.FormatInt(int64(*s), 10) }
func (s *sizeValue) Type() string   { return "size" }

// saturate rounds a limit up, so that a tiny one does not become none, and keeps a huge one from overflowing.
func saturate(limit float64) int64 { return int64(math.Ceil(min(limit, 1<<62))) }
