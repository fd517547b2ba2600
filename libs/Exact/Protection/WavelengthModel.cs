using Google.OrTools.Sat;
using Waveplan.Core;
using Waveplan.Solvers.Protection;

namespace Waveplan.Exact.Protection;

/// <summary>
/// Adds to a <see cref="RoutingModel"/> a wavelength for each arc of each route, with continuity and the rules of sharing.
/// </summary>
internal sealed class WavelengthModel
{
    /// <summary>Of channel variables, and of the clauses between them.</summary>
    private const long MostTerms = 400_000;

    private readonly PairSurvey survey;
    private readonly RoutingModel routing;
    private readonly CpModel model;
    private readonly Spectrum spectrum;

    /// <summary>All backups and then all working routes.</summary>
    private readonly List<RouteSlot> slots;

    private WavelengthModel(PairSurvey survey, RoutingModel routing)
    {
        (this.survey, this.routing, model) = (survey, routing, routing.Model);
        spectrum = new Spectrum(survey.Problem.Graph, survey.Problem.OneWay);
        slots = [.. ((bool[])[true, false]).SelectMany(backup => routing.Choices.Select((_, index) => new RouteSlot(index, backup)))];
        OfferWavelengths();
    }

    /// <summary>Makes the routing model exact; or returns null if that would make it too large, or if the stop rule is reached.</summary>
    public static WavelengthModel? Extend(PairSurvey survey, RoutingModel routing, StopRule stop)
    {
        var extension = new WavelengthModel(survey, routing);
        var channels = extension.slots.Sum(slot =>
            (long)slot.Wavelengths.Length * extension.RoutesOf(slot).SelectMany(use => use.Arcs).Distinct().Count());
        if (channels * Math.Max(8, routing.Choices.Length / 2) > MostTerms)
        {
            return null;
        }

        foreach (var slot in extension.slots.TakeWhile(_ => !stop.Reached))
        {
            extension.AddContinuity(slot);
        }

        extension.AddExclusion(stop);
        return stop.Reached ? null : extension;
    }

    public Layout Read(CpSolver solver)
    {
        var ledger = new ChannelLedger(survey);
        foreach (var (index, choices) in routing.Choices.Index())
        {
            foreach (var (pair, _) in choices.Where(choice => solver.BooleanValue(choice.Chosen)))
            {
                ledger.Add(survey.Lightpaths[index], new Placement(
                    pair, Wavelengths(slots[routing.Choices.Length + index], pair.Arcs),
                    pair.Backup, Wavelengths(slots[index], pair.Backup)));
            }
        }

        return ledger.Snapshot();

        int[] Wavelengths(RouteSlot slot, int[] route) =>
            Array.ConvertAll(route, arc =>
                slot.Channels.First(channel => channel.Arc == arc && solver.BooleanValue(channel.Taken)).Wavelength);
    }

    private IEnumerable<(int[] Arcs, BoolVar Chosen)> RoutesOf(RouteSlot slot) =>
        routing.Choices[slot.Index].Select(choice => (slot.IsBackup ? choice.Pair.Backup : choice.Pair.Arcs, choice.Chosen));

    /// <summary>
    /// Wavelengths of one class can be renamed in the order of their first use, so a route needs only as many of each class as there are
    /// segments up to its own. If enough are left that are free everywhere, each working route gets one to itself.
    /// </summary>
    private void OfferWavelengths()
    {
        var (graph, converters) = (survey.Problem.Graph, survey.Problem.Converters);
        var classes = new WavelengthClasses(graph).All;
        var everywhere = classes.FirstOrDefault(
            members => Enumerable.Range(0, graph.ArcCount).All(arc => spectrum.IsFree(arc, members[0])), []);
        var segments = 0;
        foreach (var slot in slots)
        {
            if (!slot.IsBackup && everywhere.Length - segments >= routing.Choices.Length - slot.Index
                && (slot.Index == 0 || slots[routing.Choices.Length].IsAlone))
            {
                (slot.Wavelengths, slot.IsAlone) = ([everywhere[segments++]], true);
                continue;
            }

            segments += 1 + RoutesOf(slot).Select(use => use.Arcs.Skip(1).Count(arc => converters[graph.Tail(arc)])).DefaultIfEmpty().Max();
            slot.Wavelengths = [.. classes.SelectMany(members => members.Take(segments))];
        }
    }

    private void AddContinuity(RouteSlot slot)
    {
        var (graph, request) = (survey.Problem.Graph, survey.Problem.RequestOf(survey.Lightpaths[slot.Index]));
        var arcUses = RoutesOf(slot).SelectMany(use => use.Arcs, (use, arc) => (arc, use.Chosen));
        foreach (var uses in arcUses.GroupBy(use => use.arc, use => use.Chosen))
        {
            var channels = slot.Wavelengths.Where(wavelength => spectrum.IsFree(uses.Key, wavelength))
                .Select(wavelength => (uses.Key, wavelength, Taken: model.NewBoolVar(""))).ToList();
            slot.Channels.AddRange(channels);
            model.Add(LinearExpr.Sum(channels.Select(channel => channel.Taken)) == LinearExpr.Sum(uses));
        }

        var passing = slot.Channels
            .SelectMany(channel =>
                new[] { (Node: graph.Head(channel.Arc), Sign: 1, channel), (Node: graph.Tail(channel.Arc), Sign: -1, channel) })
            .Where(end => end.Node != request.Source && end.Node != request.Target && !survey.Problem.Converters[end.Node]);
        foreach (var ends in passing.GroupBy(end => (end.Node, end.channel.Wavelength)))
        {
            model.Add(LinearExpr.WeightedSum(ends.Select(end => end.channel.Taken), ends.Select(end => end.Sign)) == 0);
        }
    }

    /// <summary>A channel has one working route, or is spare. Its backups belong to lightpaths that no failure cuts together.</summary>
    private void AddExclusion(StopRule stop)
    {
        var mayShare = stop.Reached ? [] : SharingPermits();
        var claims = slots.SelectMany(slot => slot.Channels, (slot, channel) =>
            (Slot: slot, Fibre: spectrum.FibreOf(channel.Arc), channel.Wavelength, channel.Taken));
        foreach (var onFibre in claims.GroupBy(claim => claim.Fibre).TakeWhile(_ => !stop.Reached))
        {
            List<BoolVar> spares = [];
            foreach (var onChannel in onFibre.GroupBy(claim => claim.Wavelength))
            {
                var (spare, backups) = (model.NewBoolVar(""), onChannel.Where(claim => claim.Slot.IsBackup).ToList());
                spares.Add(spare);
                model.AddAtMostOne([spare, .. onChannel.Where(claim => !claim.Slot.IsBackup).Select(claim => claim.Taken)]);
                model.AddBoolOr([spare.Not(), .. backups.Select(claim => claim.Taken)]);
                foreach (var one in backups)
                {
                    model.AddImplication(one.Taken, spare);
                    backups.Where(other => other.Slot.Index < one.Slot.Index).ToList()
                        .ForEach(other =>
                            model.AddBoolOr([one.Taken.Not(), other.Taken.Not(), mayShare[one.Slot.Index][other.Slot.Index]]));
                }
            }

            model.Add(LinearExpr.Sum(spares) == routing.Spare[onFibre.Key]);
        }
    }

    /// <summary>For each lightpath and each earlier one, a literal that is false if a failure cuts both working routes.</summary>
    private ILiteral[][] SharingPermits()
    {
        var cutBy = Array.ConvertAll(routing.Choices, choices =>
            choices.SelectMany(choice => choice.Pair.Failures, (choice, failure) => (failure, choice.Chosen))
                .GroupBy(cut => cut.failure, cut => cut.Chosen).ToDictionary(cuts => cuts.Key, AnyOf));
        return [.. cutBy.Select((own, index) =>
            cutBy[..index].Select(other => survey.Shares ? Permit(own, other) : model.FalseLiteral()).ToArray())];

        BoolVar AnyOf(IEnumerable<BoolVar> exclusive)
        {
            var any = model.NewBoolVar("");
            model.Add(LinearExpr.Sum(exclusive) == any);
            return any;
        }

        ILiteral Permit(Dictionary<int, BoolVar> own, Dictionary<int, BoolVar> other)
        {
            var permit = model.NewBoolVar("");
            own.Keys.Intersect(other.Keys).ToList()
                .ForEach(failure => model.AddBoolOr([permit.Not(), own[failure].Not(), other[failure].Not()]));
            return permit;
        }
    }

    /// <summary>The working route or the backup of one of the survey's lightpaths.</summary>
    private sealed record RouteSlot(int Index, bool IsBackup)
    {
        public int[] Wavelengths { get; set; } = [];

        /// <summary>Whether it is a working route with a wavelength to itself.</summary>
        public bool IsAlone { get; set; }

        public List<(int Arc, int Wavelength, BoolVar Taken)> Channels { get; } = [];
    }
}
