package vector

// Resize returns a slice of length n, in s's storage if that is large enough.
// Its contents are unspecified.
func Resize[T any](s []T, n int) []T {
	if cap(s) >= n {
		return s[:n]
	}
	return make([]T, n)
}

// Grow returns s with room for count more elements. It doubles a slice that is too
// short, where append would grow a long one by a quarter, and copy it five times over.
func Grow[T any](s []T, count int) []T {
	const least = 16
	if len(s)+count <= cap(s) {
		return s
	}
	larger := make([]T, len(s), len(s)+max(len(s), count, least))
	copy(larger, s)
	return larger
}

// Fill sets every element of s to v.
func Fill[T any](s []T, v T) {
	for i := range s {
		s[i] = v
	}
}

// Filled returns n copies of v.
func Filled[T any](n int, v T) []T {
	s := make([]T, n)
	Fill(s, v)
	return s
}
