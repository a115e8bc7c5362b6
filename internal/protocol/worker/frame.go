// Package worker is how the Python package speaks to the command, over its standard input and output.
// The protocol is private: both sides come in one wheel.
//
// A message is the length of its head in four bytes, that head in JSON, and then the arrays that the
// head lists, as raw doubles. All is little-endian.
package worker

import (
	"bufio"
	"encoding/binary"
	"encoding/json"
	"errors"
	"io"
	"math"
	"os"
	"sync"
)

// Message has the fields of every kind of head.
type Message struct {
	// Kind is "solve", "cancel" or "return" from the client, and "log", "call", "result" or "error" to it.
	Kind    string          `json:"kind"`
	Text    string          `json:"text,omitempty"`
	Content json.RawMessage `json:"content,omitempty"`
	Listed  []listed        `json:"arrays,omitempty"`

	Arrays map[string][]float64 `json:"-"`
}

type listed struct {
	Name  string `json:"name"`
	Count int    `json:"count"`
}

const longestHead, longestArray = 1 << 30, 1 << 31

func read(in *bufio.Reader) (*Message, error) {
	var length uint32
	if err := binary.Read(in, binary.LittleEndian, &length); err != nil {
		return nil, err
	}
	if length > longestHead {
		return nil, errors.New("the worker is for the Python package, and this is not one of its messages")
	}
	head, m := make([]byte, length), &Message{Arrays: map[string][]float64{}}
	if _, err := io.ReadFull(in, head); err != nil {
		return nil, err
	}
	if err := json.Unmarshal(head, m); err != nil {
		return nil, err
	}
	for _, array := range m.Listed {
		if array.Count < 0 || int64(array.Count) >= longestArray {
			return nil, errors.New("an array is too long")
		}
		values := make([]float64, array.Count)
		for rest := values; len(rest) > 0; {
			raw, err := in.Peek(8 * min(len(rest), in.Size()/8))
			if err != nil {
				return nil, err
			}
			for k := range len(raw) / 8 {
				rest[k] = math.Float64frombits(binary.LittleEndian.Uint64(raw[8*k:]))
			}
			rest = rest[len(raw)/8:]
			_, _ = in.Discard(len(raw)) // they are buffered
		}
		m.Arrays[array.Name] = values
	}
	return m, nil
}

// sender may be used by the log's timer too.
type sender struct {
	mutex sync.Mutex
	out   *bufio.Writer
}

// send ends the process if the client is gone.
func (s *sender) send(m Message) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	for name, values := range m.Arrays {
		m.Listed = append(m.Listed, listed{name, len(values)})
	}
	head, err := json.Marshal(m)
	_, _ = s.out.Write(append(binary.LittleEndian.AppendUint32(nil, uint32(len(head))), head...)) // Flush repeats a failure
	for _, array := range m.Listed {
		for _, v := range m.Arrays[array.Name] {
			_, _ = s.out.Write(binary.LittleEndian.AppendUint64(s.out.AvailableBuffer(), math.Float64bits(v)))
		}
	}
	if errors.Join(err, s.out.Flush()) != nil {
		os.Exit(1)
	}
}
