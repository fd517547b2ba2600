namespace Waveplan.Core.Tests;

public class SpellingTests
{
    [Theory]
    [InlineData("cuont", true)]
    [InlineData("cont", true)]
    [InlineData("coount", true)]
    [InlineData("COUNT", true)]
    [InlineData("mount", true)]
    [InlineData("cost", false)]
    [InlineData("", false)]
    public void One_slip_of_any_kind_gets_a_suggestion(string typed, bool suggested) =>
        Assert.Equal(suggested ? " Did you mean \"count\"?" : "", Spelling.Suggest(typed, ["source", "count"]));
}
