namespace Waveplan.Core;

/// <summary>The parameters that a user set, checked against those that their solver or policy declares.</summary>
internal sealed class ParameterValues
{
    private readonly IReadOnlyDictionary<string, string> given;

    /// <exception cref="InvalidInputException">A name is unknown, or a value is not accepted.</exception>
    public ParameterValues(string owner, IReadOnlyList<Parameter> declared, IReadOnlyDictionary<string, string> given)
    {
        List<InputError> errors = [];
        var names = declared.Select(parameter => parameter.Name).ToList();
        foreach (var (name, text) in given)
        {
            if (declared.FirstOrDefault(parameter => parameter.Name == name) is not { } parameter)
            {
                var known = names.Count == 0 ? "none" : string.Join(", ", names);
                errors.Add(new(
                    $"parameters.{name}", $"{owner} has no parameter \"{name}\".{Spelling.Suggest(name, names)} It takes {known}."));
            }
            else if (!parameter.IsValid(text))
            {
                errors.Add(new($"parameters.{name}", $"\"{text}\" is not {parameter.Accepts}."));
            }
        }

        InvalidInputException.ThrowIfAny(errors);
        this.given = given;
    }

    public static ParameterValues Defaults { get; } = new("", [], new Dictionary<string, string>());

    public bool IsSet(Parameter parameter) => given.ContainsKey(parameter.Name);

    public T Get<T>(Parameter<T> parameter) =>
        given.TryGetValue(parameter.Name, out var text) ? parameter.Parse(text).Value : parameter.DefaultValue;
}
