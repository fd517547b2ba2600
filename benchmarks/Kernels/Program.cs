using BenchmarkDotNet.Running;
using Waveplan.Benchmarks;

BenchmarkRunner.Run<Kernels>(args: args);
