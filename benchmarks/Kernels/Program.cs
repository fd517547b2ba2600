using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Perfolizer.Horology;
using Waveplan.Benchmarks;

// Left to itself BenchmarkDotNet repeats until the noise is low, which takes minutes for each kernel on a shared machine.
var job = Job.Default.WithToolchain(InProcessEmitToolchain.Instance)
    .WithIterationTime(TimeInterval.FromMilliseconds(150)).WithWarmupCount(8).WithIterationCount(12);
BenchmarkRunner.Run<Kernels>(DefaultConfig.Instance.AddJob(job), args);
