namespace Waveplan.Core;

/// <summary>The input cannot be used. Carries every fault that was found, not only the first.</summary>
public sealed class InvalidInputException : Exception
{
    internal InvalidInputException(IReadOnlyList<InputError> errors) : base(string.Join('\n', errors)) => Errors = errors;

    internal InvalidInputException(string where, string message) : this([new InputError(where, message)])
    {
    }

    /// <summary>The faults, in the order of the input.</summary>
    public IReadOnlyList<InputError> Errors { get; }

    internal static void ThrowIfAny(IReadOnlyList<InputError> errors)
    {
        if (errors.Count > 0)
        {
            throw new InvalidInputException(errors);
        }
    }
}
