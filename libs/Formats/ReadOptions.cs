namespace Waveplan.Formats;

/// <summary>Which fibres of a link a lightpath takes.</summary>
public enum Direction
{
    /// <summary>As the file says. One that says nothing is one-way if it lists traffic in both directions.</summary>
    AsFiled,

    /// <summary>Only the fibre of the lightpath's own direction.</summary>
    OneWay,

    /// <summary>Both fibres. Opposite one-way demands are folded into one with the larger count.</summary>
    Duplex,
}

/// <summary>Further files, and the choices that shape an instance as it is read.</summary>
public sealed record ReadOptions
{
    /// <summary>A file in any format whose demands replace those of the network's file.</summary>
    public InputFile? Demands { get; init; }

    /// <summary>CSV or Excel tables of nodes, links, risk groups or demands that add to the network's file.</summary>
    public IReadOnlyList<InputFile> Tables { get; init; } = [];

    /// <summary>The volume that one lightpath carries, in the file's unit. Without it each volume is one lightpath.</summary>
    public double? Rate { get; init; }

    /// <summary>Which fibres of a link a lightpath takes.</summary>
    public Direction Direction { get; init; }

    /// <summary>Wavelengths on each link that states none of its own, in place of the file's number.</summary>
    public int? Wavelengths { get; init; }

    /// <summary>The code page, such as <c>windows-1250</c>, of text that is not Unicode.</summary>
    public string? Encoding { get; init; }

    /// <summary>Whether the demands are IP links, which are duplex whatever their file says.</summary>
    internal bool IpLinks { get; init; }
}
