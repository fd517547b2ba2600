using Google.OrTools.Sat;
using Waveplan.Core;
using Waveplan.Solvers.Protection;

namespace Waveplan.Exact.Protection;

/// <summary>
/// An integer program that gives each lightpath one of its demand's listed pairs and each fibre the spare channels that its worst
/// failure needs. On its own it leaves wavelengths out, so it is a relaxation; <see cref="WavelengthModel"/> makes it exact.
/// </summary>
internal sealed class RoutingModel
{
    /// <param name="survey">The problem.</param>
    /// <param name="pairs">For each demand.</param>
    /// <param name="grain">Makes the costs whole.</param>
    /// <param name="stop">Ends the building. The model is then unfinished, and must not be solved.</param>
    public RoutingModel(PairSurvey survey, Dictionary<int, List<WorkingRoute>> pairs, CostGrain grain, StopRule stop)
    {
        var problem = survey.Problem;
        var spectrum = new Spectrum(problem.Graph, problem.OneWay);
        Choices = [.. survey.Lightpaths.Select(lightpath =>
            pairs[problem.DemandOf[lightpath]].Select(pair => (pair, Model.NewBoolVar(""))).ToArray())];
        Array.ForEach(Choices, choices => Model.AddAtMostOne(choices.Select(choice => choice.Chosen)));
        var all = Choices.SelectMany(choices => choices).ToList();
        var working = all.SelectMany(choice => choice.Pair.Arcs, (choice, arc) => (arc, choice.Chosen))
            .ToLookup(use => spectrum.FibreOf(use.arc), use => use.Chosen);
        var backup = all.SelectMany(choice => choice.Pair.Backup, (choice, arc) => (arc, choice))
            .ToLookup(use => spectrum.FibreOf(use.arc), use => use.choice);
        var cost = LinearExpr.NewBuilder();
        foreach (var arc in Enumerable.Range(0, problem.Graph.ArcCount).DistinctBy(spectrum.FibreOf).TakeWhile(_ => !stop.Reached))
        {
            var fibre = spectrum.FibreOf(arc);
            var spare = Spare[fibre] = Model.NewIntVar(0, Math.Min(Choices.Length, spectrum.FreeCount(arc)), "");

            // Dedicated backups count as if one failure called on them all.
            var calls = backup[fibre]
                .SelectMany(choice => survey.Shares ? choice.Pair.Failures : [0], (choice, failure) => (failure, choice.Chosen));
            foreach (var together in calls.GroupBy(call => call.failure, call => call.Chosen))
            {
                Model.Add(LinearExpr.Sum(together) <= spare);
            }

            Model.Add(LinearExpr.Sum(working[fibre]) + spare <= spectrum.FreeCount(arc));
            cost.AddTerm(LinearExpr.Sum(working[fibre]) + spare, grain.Scale(problem.ArcCosts[arc]));
        }

        (Cost, Served) = (cost, LinearExpr.Sum(all.Select(choice => choice.Chosen)));
        foreach (var index in Enumerable.Range(1, Math.Max(0, Choices.Length - 1)))
        {
            OrderTwins(problem, survey.Lightpaths, index);
        }
    }

    public CpModel Model { get; } = new();

    /// <summary>For each of the survey's lightpaths, the pairs that it may take.</summary>
    public (WorkingRoute Pair, BoolVar Chosen)[][] Choices { get; }

    /// <summary>The spare channels of each fibre.</summary>
    public Dictionary<int, IntVar> Spare { get; } = [];

    public LinearExpr Cost { get; }

    public LinearExpr Served { get; }

    /// <summary>Lightpaths of one demand can trade places, so they take their pairs in order.</summary>
    private void OrderTwins(Problem problem, int[] lightpaths, int index)
    {
        if (problem.DemandOf[lightpaths[index]] == problem.DemandOf[lightpaths[index - 1]])
        {
            Model.Add(Rank(index) <= Rank(index - 1));
        }

        LinearExpr Rank(int of) =>
            LinearExpr.WeightedSum(Choices[of].Select(choice => choice.Chosen), Enumerable.Range(1, Choices[of].Length));
    }
}
