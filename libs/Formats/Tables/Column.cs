namespace Waveplan.Formats;

/// <summary>What a column of a table means.</summary>
internal enum Column
{
    Unknown,
    Id,
    Name,
    Source,
    Target,
    Length,
    Wavelengths,
    Reserved,
    RiskGroup,
    Link,
    Node,
    Latitude,
    Longitude,
    X,
    Y,
    Converter,
    Demand,
    Count,
    Volume,
    Reach,
    Via,
    AvoidNodes,
    AvoidLinks,
    Arrival,
    Holding,
}

/// <summary>The names that people give to columns, and other tools to attributes.</summary>
internal static class ColumnNames
{
    private static readonly string[] EndWords =
        ["", "node", "site", "city", "id", "name", "nodeid", "siteid", "nodename", "sitename", "router", "location"];

    private static readonly Dictionary<string, Column> Known = Index(
        (Column.Id, "id key uid"),
        (Column.Name, "name label"),
        (Column.Source, Ends("source src from origin a aend enda start head u 1 ingress") + " s von"),
        (Column.Target, Ends("target dst dest destination to z b zend bend endz endb end tail v 2 egress sink tgt") + " t d nach"),
        (Column.Length,
            "length len distance dist km kilometres kilometers miles fibrelength fiberlength spanlength linklength routelength weight"),
        (Column.Wavelengths, "wavelengths channels lambdas numwavelengths numberofwavelengths wavelengthcount"),
        (Column.Reserved, "reserved reservedwavelengths usedwavelengths occupied"),
        (Column.RiskGroup,
            "riskgroup riskgroups riskgroupid srlg srlgs srlgid srlgname srg duct ducts conduit group groupid sharedriskgroup"),
        (Column.Link, "link links linkid linkids linkname fibre fiber fibres fibers fibreid fiberid span spanid edge edgeid members"),
        (Column.Node, "node nodes nodeid nodename site siteid sitename city location pop"),
        (Column.Latitude, "latitude lat"),
        (Column.Longitude, "longitude lon long lng"),
        (Column.X, "x xcoord"),
        (Column.Y, "y ycoord"),
        (Column.Converter, "converter converters wavelengthconverter conversion"),
        (Column.Demand, "demand demands demandid demandname service serviceid request requestid circuit circuitid iplink"),
        (Column.Count, "count lightpaths quantity qty numlightpaths numberoflightpaths lightpathcount connections circuits requests units"),
        (Column.Volume,
            "volume traffic bandwidth bw gbps gbs gbits mbps mbs tbps tbs rate bitrate datarate demandvalue value load"),
        (Column.Reach, "maxkm reach maxlength maxdistance maxreach"),
        (Column.Via, "via vianodes include includenodes waypoints"),
        (Column.AvoidNodes, "avoid avoidnodes avoidnode exclude excludenodes"),
        (Column.AvoidLinks, "avoidlinks avoidlink excludelinks"),
        (Column.Arrival, "arrival arrivaltime"),
        (Column.Holding, "holding holdingtime duration"));

    private static readonly (string Unit, double Km)[] Units =
    [
        ("km", 1), ("kms", 1), ("kilometres", 1), ("kilometers", 1), ("miles", 1.609344), ("mi", 1.609344),
        ("metres", 1e-3), ("meters", 1e-3), ("m", 1e-3),
    ];

    /// <summary>Every name, for suggestions.</summary>
    public static IEnumerable<string> All => Known.Keys;

    /// <summary>The meaning of a name in any letter case and spacing, and for a length the kilometres in its unit.</summary>
    public static (Column Column, double Km) Parse(string name)
    {
        var whole = Plain(name);
        var bare = name.IndexOfAny(['(', '[']) is > 0 and var bracket ? Plain(name[..bracket]) : whole;
        foreach (var (unit, km) in Units)
        {
            if (whole.EndsWith(unit, StringComparison.Ordinal) && (whole == unit ? unit.Length > 2 ? Column.Length : default
                : Lookup(whole[..^unit.Length])) is var measured and (Column.Length or Column.Reach))
            {
                return (measured, km);
            }
        }

        var column = Known.GetValueOrDefault(whole, Known.GetValueOrDefault(bare));
        var hasRate = whole.EndsWith("bps", StringComparison.Ordinal) || whole.EndsWith("gbs", StringComparison.Ordinal)
            || whole.EndsWith("bits", StringComparison.Ordinal);
        return (column is Column.Unknown or Column.Demand && hasRate ? Column.Volume
            : column is Column.Length or Column.Reach && bare != whole && !Known.ContainsKey(whole) ? Column.Unknown : column, 1);
    }

    /// <summary>The kilometres in a unit of length; null for any other word.</summary>
    public static double? Kilometres(string unit) =>
        Units.Where(known => known.Unit == Plain(unit)).Select(known => (double?)known.Km).FirstOrDefault();

    /// <summary>A weight is a length only for want of a better one.</summary>
    public static bool IsWeight(string name) => name.Equals("weight", StringComparison.OrdinalIgnoreCase);

    /// <summary>Only the letters and digits, in lower case.</summary>
    public static string Plain(string name) => name.Length > 64 ? "" : string.Concat(name.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    private static Column Lookup(string stem) =>
        Known.GetValueOrDefault(stem, stem.EndsWith("in", StringComparison.Ordinal) ? Known.GetValueOrDefault(stem[..^2]) : default);

    private static string Ends(string sides) => string.Join(' ',
        sides.Split(' ').SelectMany(side => EndWords.SelectMany(word => new[] { side + word, word + side }))
            .Where(name => !char.IsDigit(name[0])));

    private static Dictionary<string, Column> Index(params (Column Column, string Names)[] columns)
    {
        Dictionary<string, Column> index = [];
        foreach (var (column, names) in columns)
        {
            foreach (var name in names.Split(' '))
            {
                index[name] = column;
            }
        }

        return index;
    }
}
