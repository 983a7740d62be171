//go:build !unix

package main

import "os"

func peakOfEnded(*os.ProcessState) int64 { return 0 }

func peakOfRunning(*os.Process) int64 { return 0 }
