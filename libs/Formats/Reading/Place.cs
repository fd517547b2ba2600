namespace Waveplan.Formats;

/// <summary>A file or sheet that can say where a position in it lies. Here a position is a line or a row.</summary>
internal class Origin(string name)
{
    public string Name { get; } = name;

    public Place At(int position) => new(this, position);

    /// <param name="position">Where a record starts.</param>
    /// <param name="field">A path inside the record, such as <c>via[2]</c>, for an origin that can be more exact.</param>
    public virtual string Where(int position, string field) => $"{Name}:{position}";
}

/// <summary>Where a record stands. It becomes text only for a message.</summary>
internal readonly record struct Place(Origin Origin, int Position)
{
    public override string ToString() => Origin.Where(Position, "");
}
