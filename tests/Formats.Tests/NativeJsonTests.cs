using System.Text;
using CsCheck;
using static Waveplan.Formats.Tests.Inputs;

namespace Waveplan.Formats.Tests;

public sealed class NativeJsonTests
{
    [Fact]
    public void Reader_and_writer_agree_with_the_protobuf_library() =>
        Gen.Select(Gen.Int[0, 10_000], Gen.String[Gen.Char['\0', '\u2030'], 0, 12]).Sample((seed, name) =>
    {
        var instance = Sketch.Random(seed, nodes: 7, chords: 4, demands: 6, wavelengths: 8).WithEveryRule(seed);
        instance.Name = name;
        var written = Encoding.UTF8.GetString(Written(output => NativeJson.Write(instance, output)));
        Assert.Equal(instance, Instance.Parser.ParseJson(written));
        Assert.Equal(instance, Read(written).Instance);
        Assert.Equal(instance, Read($"{instance}").Instance);
    });

    [Fact]
    public void Both_spellings_quoted_numbers_nulls_and_comments_are_read()
    {
        var read = Read("""
            // by hand
            {"one_way": true, "name": null, "network": {"wavelengths": "8", "nodes": [{"id": "A"}, {"id": "B"},],
             "links": [{"id": "L", "source": "A", "target": "B", "length_km": "1e1", "wavelengths": 4.0}]}}
            """);
        Assert.Equal(("A-B:10", true, 8, 4),
            (read.Links(), read.Instance.OneWay, read.Instance.Network.Wavelengths, read.Instance.Network.Links[0].Wavelengths));
        Assert.Empty(read.Notes);
    }

    [Fact]
    public void Every_error_comes_at_once_with_the_line_of_its_field() => Assert.Equal(
        [
            "in:2: a network has no field \"wavelenghts\". Did you mean \"wavelengths\"?",
            "in:4: the node id \"Bonn\" is used twice. Give each node its own.",
            "in:6: no node \"Bon\" in in. Did you mean \"Bonn\"?",
            "in:7: the length of link \"L\" is -1. It must be from 0 to 1000000.",
            "in:9: a reserved wavelength of link \"L\" is 0. It must be from 1 to 96.",
            "in:10: \"count\" takes a whole number, not 1.5.",
            "in:11: \"id\" is given twice.",
        ],
        Errors(() => Read("""
            {"network": {
              "wavelenghts": 8,
              "nodes": [{"id": "Bonn"}, {"id": "Trier"},
                {"id": "Bonn"}],
              "links": [{"id": "L", "source": "Trier",
                "target": "Bon",
                "length_km": -1,
                "reserved": [1,
                  0]}]},
             "demands": [{"id": "D", "source": "Bonn", "target": "Trier", "count": 1.5,
               "id": "D"}]}
            """)));

    [Theory]
    [InlineData("", "in: the file is empty.")]
    [InlineData("\uFEFF \n", "in: the file is empty.")]
    [InlineData("{\"network\": {\n\"nodes\": [{\"id\": \"A", "in:2: the JSON ends in the middle")]
    [InlineData("{\"network\": {}\n\"demands\": []}", "in:2: this is not valid JSON")]
    [InlineData("{\"network\": {\"wavelengths\": NaN}}", "JSON has no NaN")]
    [InlineData("{\"netwrok\": {}}", "Did you mean \"network\"?")]
    [InlineData("{\"name\": \"\\ud800\"}", "half of a character")]
    public void A_broken_file_says_what_is_wrong(string text, string message) =>
        Assert.Contains(Errors(() => Read(text)), error => error.Contains(message));

    [Fact]
    public void A_plan_is_written_a_record_to_a_line_with_the_fields_that_scripts_need()
    {
        var plan = new Plan
        {
            Status = Status.Infeasible,
            Task = new PlanningTask { Map = new MapTask() },
            Instance = Sketch.Of("Łódź-B:2.5")
        };
        Assert.Equal("""
            {
              "status": "STATUS_INFEASIBLE",
              "objective": 0,
              "seed": 0,
              "solveSeconds": 0,
              "lightpaths": [],
              "unserved": [],
              "converters": [],
              "splitBy": [],
              "task": {"map": {}},
              "instance": {
                "name": "sketch",
                "network": {
                  "wavelengths": 96,
                  "nodes": [
                    {"id": "Łódź"},
                    {"id": "B"}
                  ],
                  "links": [
                    {"id": "L1", "source": "Łódź", "target": "B", "lengthKm": 2.5}
                  ]
                }
              }
            }

            """, Encoding.UTF8.GetString(Written(output => NativeJson.Write(plan, output))));
    }

    [Fact]
    public void A_plan_is_read_back_whole_and_gives_its_instance_as_a_network()
    {
        var plan = WriterTests.ProtectedPlan("A");
        var file = new InputFile("plan.json", Written(output => NativeJson.Write(plan, output)));
        Assert.Equal(plan, NativeJson.ReadPlan(file));
        Assert.Equal(plan.Instance, InstanceReader.Read(file).Instance);
    }

    [Theory]
    [InlineData("\"STATUS_FEASIBLE\"", "\"GOOD\"", "\"status\" takes one of STATUS_OPTIMAL")]
    [InlineData("\"backup\"", "\"bakup\"", "Did you mean \"backup\"?")]
    [InlineData("\"lengthKm\": 80", "\"lengthKm\": -80", "is -80")]
    [InlineData("{\"protect\": {}}", "{\"protect\": {}, \"map\": {}}", "exclude each other")]
    [InlineData("{\"protect\": {}}", "{}", "the task is missing")]
    public void A_fault_in_a_plan_has_its_line(string right, string wrong, string message)
    {
        var text = Encoding.UTF8.GetString(Written(output => NativeJson.Write(WriterTests.ProtectedPlan("A"), output)));
        var error = Assert.Single(Errors(() => NativeJson.ReadPlan(Text(text.Replace(right, wrong)))));
        Assert.StartsWith($"in:{text.AsSpan(0, text.IndexOf(right, StringComparison.Ordinal)).Count('\n') + 1}: ", error);
        Assert.Contains(message, error);
    }

    [Fact]
    public void A_job_as_the_server_sends_it_gives_its_plan()
    {
        var job = new Job { Id = "j", State = JobState.Succeeded, EndTime = new(), Plan = WriterTests.ProtectedPlan("A") };

        Assert.Equal(job.Plan, NativeJson.ReadPlan(Text($"{job}")));
        Assert.Equal(job.Plan.Instance, Read($"{job}").Instance);

        job = new Job { State = JobState.Queued, Runs = { new Run() } };
        Assert.Contains("this job has no plan", Assert.Single(Errors(() => NativeJson.ReadPlan(Text($"{job}")))));
    }

    [Fact]
    public void An_instance_is_no_plan() =>
        Assert.Contains("not a plan", Assert.Single(Errors(() => NativeJson.ReadPlan(Sample("native.json")))));
}
