using System.Globalization;

namespace Waveplan.Core;

/// <summary>A setting of a solver or policy, which users give as <c>--set name=value</c>.</summary>
/// <param name="Name">In lower case, with hyphens.</param>
/// <param name="Description">One line of help.</param>
/// <param name="Default">The default, as help shows it.</param>
/// <param name="Accepts">The valid values in words.</param>
internal abstract record Parameter(string Name, string Description, string Default, string Accepts)
{
    public abstract bool IsValid(string text);

    public static Parameter<int> Whole(string name, int byDefault, int least, int most, string description) =>
        new(name, description, byDefault, $"{byDefault}", $"a whole number from {least} to {most}", text =>
            (int.TryParse(text, CultureInfo.InvariantCulture, out var value) && value >= least && value <= most, value));

    public static Parameter<double> Number(string name, double byDefault, double least, double most, string description) =>
        new(name, description, byDefault, $"{byDefault}", $"a number from {least} to {most}", text =>
            double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
                ? (value >= least && value <= most, value)
                : (false, 0));

    public static Parameter<bool> Switch(string name, bool byDefault, string description) =>
        new(name, description, byDefault, byDefault ? "true" : "false", "true or false",
            text => (bool.TryParse(text, out var value), value));

    /// <summary>One of several named values. The first is the default.</summary>
    public static Parameter<T> Choice<T>(string name, string description, params (string Name, T Value)[] choices) =>
        new(name, description, choices[0].Value, choices[0].Name, $"one of {string.Join(", ", choices.Select(choice => choice.Name))}",
            text => Array.FindIndex(choices, choice => choice.Name.Equals(text, StringComparison.OrdinalIgnoreCase)) is >= 0 and var index
                ? (true, choices[index].Value)
                : (false, choices[0].Value));
}

/// <summary>A parameter with the type of its value.</summary>
internal sealed record Parameter<T>(
    string Name, string Description, T DefaultValue, string Default, string Accepts, Func<string, (bool Valid, T Value)> Parse)
    : Parameter(Name, Description, Default, Accepts)
{
    public override bool IsValid(string text) => Parse(text).Valid;
}
