using System.Globalization;
using Waveplan.Core;

namespace Waveplan.Hosting;

/// <summary>The operator's caps on parameters, which narrow the ranges that solvers and policies declare.</summary>
internal static class ParameterCaps
{
    public static bool IsValid(string? caps) => HostSettings.Entries(caps).All(entry => Parse(entry) is not null);

    /// <summary>A cap on "population" also holds for "ea.population".</summary>
    public static IEnumerable<InputError> Exceeded(HostSettings settings, IEnumerable<KeyValuePair<string, string>> parameters) =>
        from cap in CapsOf(settings)
        from given in parameters
        where given.Key.Split('.')[^1] == cap.Name && NumberOf(given.Value) > cap.Most
        select new InputError($"parameters.{given.Key}", $"this server allows up to {cap.Most}.");

    /// <summary>A cap on a name that nothing has would protect nothing.</summary>
    /// <exception cref="InvalidInputException">A cap names none of the parameters.</exception>
    public static void CheckNames(HostSettings settings, IEnumerable<Parameter> parameters)
    {
        var names = parameters.Select(parameter => parameter.Name).ToHashSet();
        InvalidInputException.ThrowIfAny([.. CapsOf(settings).Where(cap => !names.Contains(cap.Name)).Select(cap => new InputError(
            "--max-parameters", $"no solver or policy has a parameter \"{cap.Name}\".{Spelling.Suggest(cap.Name, names)}"))]);
    }

    private static IEnumerable<Cap> CapsOf(HostSettings settings) =>
        HostSettings.Entries(settings.MaxParameters).Select(Parse).OfType<Cap>();

    private static Cap? Parse(string entry) =>
        entry.Split('=', StringSplitOptions.TrimEntries) is [{ Length: > 0 } name, var text] && !name.Contains('.')
        && NumberOf(text) is { } most and >= 0 ? new Cap(name, most) : null;

    private static double? NumberOf(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number : null;

    private sealed record Cap(string Name, double Most);
}
