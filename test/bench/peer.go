// Usage: peer FILE. Prints the best microseconds of a godotenv load.
package main

import (
	"fmt"
	"os"
	"sort"
	"time"

	"github.com/joho/godotenv"
)

func main() {
	samples := make([]float64, 5)
	for i := range samples {
		start, loads := time.Now(), 0
		for ; time.Since(start) < 200*time.Millisecond; loads++ {
			if _, err := godotenv.Read(os.Args[1]); err != nil {
				panic(err)
			}
		}
		samples[i] = float64(time.Since(start).Microseconds()) / float64(loads)
	}
	sort.Float64s(samples)
	fmt.Println(samples[0])
}
