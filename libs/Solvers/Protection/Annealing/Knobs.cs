namespace Waveplan.Solvers.Protection;

#pragma warning disable CA1805
internal static class Knobs
{
    public static readonly int Early = 0, RandomArc = 0, Top = 4, Tries = 2, Most = 4, Pool = 12;
    public static readonly double Hot = 0.8, Cold = 0.15, Tau = 1.5, Keep = 1, A = 0, B = 0, Slack = 0, X = 0, Y = 0;
    public static readonly double Cap = 1, Over = 1, Idle = 30, Sweeps = 10, Grow = 1.2, Sharp = 4, Steps = 2000, Skip = 0;
    public static readonly double[] Mix = [1, 1, 1, 1, 1];
}
