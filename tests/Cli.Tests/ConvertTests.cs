namespace Waveplan.Cli.Tests;

public sealed class ConvertTests : IDisposable
{
    private readonly Scratch scratch = new();
    private readonly string links;

    public ConvertTests() => links = scratch.Write("links.csv", "from,to,km\nA,B,80\nB,C,50\nC,A,60");

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Every_input_option_shapes_the_instance()
    {
        var outcome = Shell.Waveplan(
            "convert", links, "--demands", scratch.Write("traffic.csv", "from,to,gbps\nA,B,150\nB,A,420"), "--rate", "100", "--duplex",
            "--table", scratch.Write("ducts.csv", "duct,link\nd,L1"), "--table", scratch.Write("sites.csv", "site\nA\nB\nC"),
            "--wavelengths", "8", "--out", scratch.PathOf("out.json"));

        var expected = Sketch.Of("A-B:80 B-C:50 C-A:60", "A-B*5", wavelengths: 8);
        expected.Name = "links";
        expected.Network.RiskGroups.Add(new RiskGroup { Id = "d", Links = { "L1" } });
        Assert.True(outcome.Status == 0, outcome.Errors);
        Assert.Equal(expected, Instance.Parser.ParseJson(File.ReadAllText(scratch.PathOf("out.json"))));
    }

    [Fact]
    public void A_network_goes_to_graphml_and_back()
    {
        Assert.Equal(0, Shell.Waveplan("convert", links, "--out", scratch.PathOf("out.graphml")).Status);
        Assert.Equal(Shell.Waveplan("convert", links).Output, Shell.Waveplan("convert", scratch.PathOf("out.graphml")).Output);
    }

    [Fact]
    public void A_plan_becomes_the_same_table_from_a_solver_and_from_its_file()
    {
        string[] protect = ["protect", links, "--demands", scratch.Write("demands.csv", "from,to\nA,B"), "--solver", "greedy", "--out"];
        Assert.Equal(0, Shell.Waveplan([.. protect, scratch.PathOf("direct.csv")]).Status);
        Assert.Equal(0, Shell.Waveplan([.. protect, scratch.PathOf("plan.json")]).Status);
        Assert.Equal(0, Shell.Waveplan("convert", scratch.PathOf("plan.json"), "--out", scratch.PathOf("later.csv")).Status);
        Assert.Equal(0, Shell.Waveplan("convert", scratch.PathOf("plan.json"), "--out", scratch.PathOf("later.xlsx")).Status);

        Assert.StartsWith("1,D1,A,B,1,191.35,", File.ReadAllLines(scratch.PathOf("direct.csv"))[1]);
        Assert.Equal(File.ReadAllText(scratch.PathOf("direct.csv")), File.ReadAllText(scratch.PathOf("later.csv")));
        Assert.StartsWith("PK", File.ReadAllText(scratch.PathOf("later.xlsx")));
    }

    [Fact]
    public void A_file_that_is_replaced_keeps_its_permissions()
    {
        if (OperatingSystem.IsWindows())
        {
            Assert.Skip("Needs POSIX permissions.");
            return;
        }

        var (target, onlyMine) = (scratch.Write("out.json", ""), UnixFileMode.UserRead | UnixFileMode.UserWrite);
        File.SetUnixFileMode(target, onlyMine);

        Assert.Equal(0, Shell.Waveplan("convert", links, "--out", target).Status);
        Assert.Equal(onlyMine, File.GetUnixFileMode(target));
    }

    [Fact]
    public void The_independent_checker_takes_a_converted_min_rwa_file()
    {
        var (checker, text) =
            (Folders.Reference("tools/check_plan.py"), scratch.Write("ring.txt", "3 6 3\n0 1\n1 0\n1 2\n2 1\n2 0\n0 2\n0 1\n0 1\n1 0"));
        Assert.Equal(0, Shell.Waveplan("convert", text, "--out", scratch.PathOf("instance.json")).Status);
        Assert.Equal(0, Shell.Waveplan("assign", text, "--solver", "first-fit", "--out", scratch.PathOf("plan.json")).Status);
        var outcome = Shell.Run("python3", checker, "assign", scratch.PathOf("instance.json"), scratch.PathOf("plan.json"));
        Assert.True(outcome.Status == 0, outcome.Errors);
    }

    [Theory]
    [InlineData("out.json", "cannot go with --duplex", "--one-way", "--duplex")]
    [InlineData("out.json", "--rate takes a number above 0", "--rate", "0")]
    [InlineData("out.json", "no such file", "--demands", "missing.csv")]
    [InlineData("out.json", "is not known", "--encoding", "runic")]
    [InlineData("out.gml", ".gml files are not written")]
    [InlineData("out.csv", "this is not a plan")]
    [InlineData("out.csv", "written from a finished plan", "--wavelengths", "4")]
    [InlineData("links.csv", "is also an input")]
    public void Bad_input_leaves_the_output_file_as_it_was(string output, string message, params string[] flags)
    {
        File.AppendAllText(scratch.PathOf(output), "\n");
        var before = File.ReadAllText(scratch.PathOf(output));
        var outcome = Shell.Waveplan(["convert", links, "--out", scratch.PathOf(output), .. flags]);
        Assert.Equal(2, outcome.Status);
        Assert.Contains(message, outcome.Errors);
        Assert.Equal(before, File.ReadAllText(scratch.PathOf(output)));
    }
}
