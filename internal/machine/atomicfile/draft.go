package atomicfile

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"sync"
)

// draft is a file beside its target, which it replaces once it is whole.
type draft struct {
	file         *os.File
	name, target string
	unnamed      bool // it gets its name only on commit, so even a killed process leaves nothing
}

// named lists the drafts that can be seen in a folder.
var named = struct {
	sync.Mutex
	drafts map[*draft]bool
}{drafts: map[*draft]bool{}}

// Abandon removes every draft, and holds up all writing for good. It is for a process that is about to end on a signal.
func Abandon() {
	named.Lock()
	for d := range named.drafts {
		d.remove()
	}
}

func newDraft(target string) (*draft, error) {
	old, err := os.Stat(target)
	switch {
	case target == "":
		return nil, errors.New("the name is empty")
	case err == nil && old.IsDir():
		return nil, errors.New("it is a folder")
	case err == nil && old.Mode().Perm()&0o200 == 0:
		return nil, errors.New("it is read-only")
	case err != nil && !errors.Is(err, fs.ErrNotExist):
		return nil, err
	}
	folder := filepath.Dir(target)
	d := &draft{name: filepath.Join(folder, ".dikin-"+rand.Text()), target: target}
	if d.file, d.unnamed = createUnnamed(folder); !d.unnamed {
		if err := d.createNamed(); errors.Is(err, fs.ErrNotExist) {
			return nil, fmt.Errorf("there is no folder %s", folder)
		} else if err != nil {
			return nil, err
		}
	}
	if old != nil {
		_ = d.file.Chmod(old.Mode().Perm()) // not every file system has permissions
	}
	return d, nil
}

func (d *draft) createNamed() (err error) {
	named.Lock()
	defer named.Unlock()
	if d.file, err = os.OpenFile(d.name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666); err == nil {
		named.drafts[d] = true
	}
	return err
}

func (d *draft) commit() error {
	if err := d.file.Sync(); err != nil {
		return err
	}
	named.Lock()
	defer named.Unlock()
	if d.unnamed {
		if err := giveName(d.file, d.name); err != nil {
			return err
		}
		named.drafts[d] = true
	}
	if err := d.file.Close(); err != nil {
		return err
	}
	err := os.Rename(d.name, d.target)
	if err == nil {
		delete(named.drafts, d)
	}
	return err
}

// discard does nothing to a draft that has become its target.
func (d *draft) discard() {
	named.Lock()
	defer named.Unlock()
	d.remove()
}

// remove reports no failure: the one that led here says more.
func (d *draft) remove() {
	_ = d.file.Close()
	if named.drafts[d] {
		_ = os.Remove(d.name)
		delete(named.drafts, d)
	}
}
