namespace Waveplan.Formats;

/// <summary>One file format. To add one, write its class and give it a row in <see cref="KnownFormats"/>.</summary>
internal interface IFormat
{
    string Name { get; }

    /// <summary>Whether the content looks like this format, valid or not.</summary>
    bool Recognises(Source source);

    /// <summary>Adds what the file holds to the draft. It reports faults there, and throws only if it cannot go on.</summary>
    void Read(Source source, Draft draft);
}
