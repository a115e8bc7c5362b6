package main

// The orders and their answer are from Chvátal's Linear Programming (1983).
func Example() {
	main()
	// Output: 452.25 rolls
}
