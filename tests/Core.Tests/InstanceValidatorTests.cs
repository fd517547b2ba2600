namespace Waveplan.Core.Tests;

public class InstanceValidatorTests
{
    [Fact]
    public void Every_fault_is_reported_at_once_with_its_field()
    {
        var instance = Sketch.Of("Berlin-Frankfurt:5 Frankfurt-Ulm:5 Ulm-Berlin:5", "Berlin-Ulm Ulm-Frankfurt", wavelengths: 4);
        instance.Network.Nodes[0].Latitude = 91;
        instance.Network.Links[0].LengthKm = -1;
        instance.Network.Links[1].Id = "L1";
        instance.Network.Links[2].Reserved.Add(5);
        instance.Network.RiskGroups.Add(new RiskGroup { Id = "G", Links = { "L7" } });
        instance.Demands[0].Target = "Frankfort";
        instance.Demands[1].MaxKm = double.NaN;
        instance.Demands[1].AvoidNodes.Add("Ulm");
        instance.Demands[1].Via.Add(["Berlin", "Berlin"]);

        var errors = InstanceValidator.Validate(instance, "germany.txt");

        Assert.Equal(
            [
                "network.nodes[0].latitude", "network.nodes[0]", "network.links[0].lengthKm", "network.links[1].id",
                "network.links[2].reserved[0]",
                "network.riskGroups[0].links[0]", "demands[0].target", "demands[1].maxKm", "demands[1].avoidNodes[0]", "demands[1].via[1]",
            ],
            errors.Select(error => error.Where));
        Assert.Contains(errors, error => error.Message == "no node \"Frankfort\" in germany.txt. Did you mean \"Frankfurt\"?");
    }

    [Fact]
    public void Kilometres_are_refused_where_a_link_has_no_length()
    {
        var instance = Sketch.Of("A-B:5 B-C", "A-C");
        var task = new PlanningTask { Map = new MapTask { Cost = Cost.Km } };
        Assert.Equal("task.map.cost", Assert.Single(TaskValidator.Validate(task, instance)).Where);

        instance.Demands[0].MaxKm = 10;
        Assert.Equal("demands[0].maxKm", Assert.Single(InstanceValidator.Validate(instance)).Where);
    }
}
