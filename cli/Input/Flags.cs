using System.CommandLine;
using System.Globalization;
using Waveplan.Core;
using Waveplan.V1;

namespace Waveplan.Cli;

/// <summary>Makes the options that several commands share, with errors in plain words.</summary>
internal static class Flags
{
    public static Option<bool> Switch(string name, string description) => new(name) { Description = description };

    public static Option<string?> Text(string name, string shape, string description) =>
        new(name) { Description = description, HelpName = shape };

    public static Option<string> Required(string name, string shape, string description) =>
        new(name) { Description = description, HelpName = shape, Required = true };

    public static Argument<string> NetworkFile() => new("FILE") { Description = "A network in any supported format." };

    public static Argument<string> PlanFile() => new("PLAN") { Description = "A plan, as map, protect or assign wrote it." };

    public static Option<bool> Json() => Switch("--json", "Print the result as JSON.");

    public static Option<bool> NodeFailures() => Switch("--node-failures", "Count the loss of a node as a failure too.");

    public static Option<Cost> Cost(string description) => Choice("--cost", description, ("hops", V1.Cost.Hops), ("km", V1.Cost.Km));

    public static Option<int?> Seed() => Whole("--seed", 0, int.MaxValue, "The source of all randomness. [default: 1]");

    public static Option<int?> Threads() =>
        Whole("--threads", 1, SolveOptions.MostThreads, "The most threads to use. [default: all cores]");

    public static Option<Uri?> Server(string description) =>
        Parsed<Uri?>("--server", "URL", description, "a gateway's HTTP address, such as http://127.0.0.1:8080", text =>
            Uri.TryCreate(text, UriKind.Absolute, out var url)
                ? (url is { Scheme: "http" or "https", PathAndQuery: "/", UserInfo: "" }, url)
                : (false, null));

    /// <summary>One of several named values. Help calls the first the default; left out, the option reads as the type's default.</summary>
    public static Option<T> Choice<T>(string name, string description, params (string Name, T Value)[] choices)
    {
        var names = choices.Select(choice => choice.Name).ToList();
        return Parsed<T>(name, string.Join('|', names), $"{description} [default: {names[0]}]", $"one of {string.Join(", ", names)}",
            text => names.IndexOf(text) is >= 0 and var index ? (true, choices[index].Value) : (false, choices[0].Value));
    }

    public static Option<int?> Whole(string name, int least, int most, string description) =>
        Parsed<int?>(name, "N", description, $"a whole number from {least} to {most}", text =>
            (int.TryParse(text, CultureInfo.InvariantCulture, out var value) && value >= least && value <= most, value));

    public static Option<TimeSpan?> Seconds(string name, string description) =>
        Parsed<TimeSpan?>(name, "SECONDS", description, "a number of seconds above 0 and up to 10000000", text =>
            Number(text) is > 0 and <= 1e7 and var value ? (true, TimeSpan.FromSeconds(Math.Max(value, 1e-6))) : (false, null));

    /// <summary>The number in a text; NaN, which lies in no range, if it holds none.</summary>
    public static double Number(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) ? value : double.NaN;

    public static void AddAll(this Command command, params IEnumerable<Option> options)
    {
        foreach (var option in options)
        {
            command.Add(option);
        }
    }

    /// <summary>Refuses the first of these options that was given.</summary>
    public static void RefuseAny(this ParseResult parsed, string because, params IEnumerable<Option> options)
    {
        if (options.FirstOrDefault(option => parsed.GetResult(option) is { Implicit: false }) is { } given)
        {
            throw new InvalidInputException(given.Name, $"{because} Leave it out.");
        }
    }

    /// <summary>Any number of <c>--set name=value</c>.</summary>
    public static Option<Dictionary<string, string>> Parameters() => new("--set")
    {
        Description = "Set a parameter from the list below. Repeat it for several.",
        HelpName = "name=value",
        Arity = ArgumentArity.OneOrMore,
        CustomParser = result =>
        {
            Dictionary<string, string> values = [];
            foreach (var token in result.Tokens)
            {
                if (token.Value.Split('=', 2, StringSplitOptions.TrimEntries) is not [var name, var value])
                {
                    result.AddError($"--set takes name=value, not \"{token.Value}\".");
                }
                else if (!values.TryAdd(name, value))
                {
                    result.AddError($"--set gives \"{name}\" twice.");
                }
            }

            return values;
        },
    };

    /// <summary>An option with one value, which <paramref name="parse"/> accepts or refuses.</summary>
    public static Option<T> Parsed<T>(
        string name, string shape, string description, string accepts, Func<string, (bool Valid, T Value)> parse) =>
        new(name)
        {
            Description = description,
            HelpName = shape,
            Arity = ArgumentArity.ExactlyOne,
            CustomParser = result =>
            {
                var (valid, value) = parse(result.Tokens[0].Value);
                if (!valid)
                {
                    result.AddError($"{name} takes {accepts}, not \"{result.Tokens[0].Value}\".");
                }

                return value;
            },
        };
}
