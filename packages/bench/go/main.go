// Go's side of the channel, mutex and map cases.
//
// The arguments name the work and its parameters. Each line of input is a number of operations,
// and each line of output is the outcome of that round, as JSON.
package main

import (
	"bufio"
	"encoding/json"
	"math/rand"
	"os"
	"runtime"
	"strconv"
	"sync"
	"sync/atomic"
)

// A round does n operations over all goroutines, and returns what each of them found.
type round func(n int) []int

func inParallel(count int, body func(index int) int) []int {
	results := make([]int, count)
	var group sync.WaitGroup
	group.Add(count)
	for index := range results {
		go func(index int) {
			defer group.Done()
			results[index] = body(index)
		}(index)
	}
	group.Wait()
	return results
}

func share(n, index, count int) int {
	return (n + count - 1 - index) / count
}

func channel(pairs, capacity int) round {
	messages := make(chan int32, capacity)
	return func(n int) []int {
		return inParallel(2*pairs, func(index int) int {
			if index < pairs {
				for i := index; i < n; i += pairs {
					messages <- int32(i)
				}
				return 0
			}
			var total int32
			for i := share(n, index-pairs, pairs); i > 0; i-- {
				total += <-messages
			}
			return int(total)
		})
	}
}

func mutex(threads int) round {
	var lock sync.Mutex
	return func(n int) []int {
		counter := 0
		return inParallel(threads, func(int) int {
			for made := 0; ; made++ {
				lock.Lock()
				isDone := counter == n
				if !isDone {
					counter++
				}
				lock.Unlock()
				if isDone {
					return made
				}
			}
		})
	}
}

func stringKeys(size int) []string {
	keys := make([]string, size)
	for i := range keys {
		keys[i] = "key:" + strconv.FormatInt(int64(i)*0x2545f491&0x3fffffff, 36)
	}
	return keys
}

// sync.Map has no add, so its values are pointers to atomic counters.
func syncMap(threads, reads, size, values int) round {
	var counters sync.Map
	stored := stringKeys(size)
	for _, i := range rand.Perm(size) {
		value := int32(i % values)
		counters.Store(stored[i], &value)
	}
	// Before Go 1.24, this moves the entries to the part that is read without a lock.
	counters.Range(func(_, _ interface{}) bool { return false })
	keys := stringKeys(size)
	next := make([]int, threads)
	for index := range next {
		next[index] = index * size / threads
	}
	return func(n int) []int {
		return inParallel(threads, func(index int) int {
			total, at := 0, next[index]
			for i := share(n, index, threads); i > 0; i-- {
				counter, _ := counters.Load(keys[at])
				if at%100 < reads {
					total += int(atomic.LoadInt32(counter.(*int32))) % values
				} else {
					total += int(atomic.AddInt32(counter.(*int32), int32(values))) % values
				}
				if at++; at == size {
					at = 0
				}
			}
			next[index] = at
			return total
		})
	}
}

func number(text string) int {
	value, err := strconv.Atoi(text)
	if err != nil {
		panic(err)
	}
	return value
}

func main() {
	param := func(i int) int { return number(os.Args[2+i]) }
	var run round
	switch os.Args[1] {
	case "channel":
		run = channel(param(0), param(1))
	case "mutex":
		run = mutex(param(0))
	case "map":
		run = syncMap(param(0), param(1), param(2), param(3))
	default:
		panic("unknown work: " + os.Args[1])
	}
	output := json.NewEncoder(os.Stdout)
	output.Encode(runtime.Version())
	for input := bufio.NewScanner(os.Stdin); input.Scan(); {
		output.Encode(run(number(input.Text())))
	}
}
