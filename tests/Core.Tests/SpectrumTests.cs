using CsCheck;

namespace Waveplan.Core.Tests;

public class SpectrumTests
{
    private static readonly Gen<(int[], bool[])> Chains = Gen.Select(Gen.Int[0, 7].Array[4], Gen.Bool.Array[5]);

    [Theory]
    [InlineData(1)]
    [InlineData(63)]
    [InlineData(64)]
    [InlineData(65)]
    [InlineData(128)]
    [InlineData(1024)]
    public void Every_wavelength_is_usable_and_none_beyond(int wavelengths)
    {
        var spectrum = new Spectrum(new FibreGraph(Sketch.Of("A-B", wavelengths: wavelengths).Network), oneWay: false);
        int[] found = [0];
        for (var wavelength = 0; wavelength < wavelengths; wavelength++)
        {
            Assert.True(spectrum.TryFirstFit([0], [false, false], found));
            Assert.Equal(wavelength, found[0]);
            spectrum.Take([1], found);
        }

        Assert.False(spectrum.TryFirstFit([0], [false, false], found));
    }

    [Fact]
    public void First_fit_converts_as_seldom_as_possible() => Chains.Sample((taken, converters) =>
    {
        var network = Sketch.Of("A-B B-C C-D D-E", wavelengths: 3).Network;
        foreach (var (hop, link) in network.Links.Index())
        {
            link.Reserved.AddRange(Enumerable.Range(1, 3).Where(wavelength => ((taken[hop] >> (wavelength - 1)) & 1) == 1));
        }

        var valid = Enumerable.Range(0, 81).Select(code => new[] { code % 3, code / 3 % 3, code / 9 % 3, code / 27 })
            .Where(choice => Enumerable.Range(0, 4).All(hop =>
                !network.Links[hop].Reserved.Contains(choice[hop] + 1)
                && (hop == 0 || choice[hop] == choice[hop - 1] || converters[hop]))).ToList();
        var found = new int[4];

        Assert.Equal(valid.Count > 0, new Spectrum(new FibreGraph(network), oneWay: true).TryFirstFit([0, 2, 4, 6], converters, found));
        if (valid.Count > 0)
        {
            Assert.Contains(found, valid);
            Assert.Equal(valid.Min(Conversions), Conversions(found));
        }
    }, iter: 500);

    private static int Conversions(int[] wavelengths) => wavelengths.Zip(wavelengths.Skip(1)).Count(pair => pair.First != pair.Second);
}
