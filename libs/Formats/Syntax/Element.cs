namespace Waveplan.Formats;

/// <summary>A small part of an XML or GML file. Names have no namespace, and match in any letter case.</summary>
internal sealed class Element(string name, Place place, Element? parent)
{
    private List<(string Name, string Value)>? attributes;
    private List<Element>? children;

    public string Name => name;

    public Place Place => place;

    public Element? Parent => parent;

    public string Text { get; set; } = "";

    public IReadOnlyList<(string Name, string Value)> Attributes => attributes ?? [];

    public IReadOnlyList<Element> Children => children ?? [];

    /// <summary>An attribute's value, or null.</summary>
    public string? this[string attribute] =>
        attributes?.Find(known => known.Name.Equals(attribute, StringComparison.OrdinalIgnoreCase)).Value;

    public bool Is(string other) => name.Equals(other, StringComparison.OrdinalIgnoreCase);

    public Element? Child(string childName) => children?.Find(child => child.Is(childName));

    /// <summary>This element and all within it.</summary>
    public IEnumerable<Element> All() => Children.SelectMany(child => child.All()).Prepend(this);

    public void Add(string attribute, string value) => (attributes ??= []).Add((attribute, value));

    public void Add(Element child) => (children ??= []).Add(child);
}
