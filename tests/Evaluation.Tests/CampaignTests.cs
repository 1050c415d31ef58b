using Hornscan.DssSynth;
using Hornscan.Haed;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Hornscan.Evaluation.Tests;

public class CampaignTests
{
    private static readonly Sounder Small = new()
    {
        Sweep = new(28e9, 1e9, 256),
        Step = Angle.FromDegrees(20),
        Antenna = AntennaPattern.Gaussian(Angle.FromDegrees(20), new(17)),
        Noise = new(-150),
    };

    [Theory]
    [InlineData(7)]
    [InlineData(5000)]
    public void FitsAreThoseOfLeastSquares(int count)
    {
        var random = new Random(count);
        double[] x = [.. Enumerable.Range(0, count).Select(_ => 15 * random.NextDouble())];
        var y = Array.ConvertAll(x, at => 4 + (2.5 * at) + Normal.Sample(random, 0, 3));
        var (sample, bootstrap) = (SampleOf(x, y), new Bootstrap());
        Assert.InRange(sample.Groups.Length, 7, Sample.MostGroups);

        var (intercept, slope) = MathNet.Numerics.Fit.Line(x, y);
        var floating = bootstrap.Fit(sample, LineModel.Floating)!;
        Assert.Equal(intercept, floating.Intercept.Value, 1e-9);
        Assert.Equal(slope, floating.Slope.Value, 1e-9);
        var squares = x.Zip(y, (at, value) => Math.Pow(value - intercept - (slope * at), 2)).Sum();
        Assert.Equal(Math.Sqrt(squares / (count - 2)), floating.Sigma.Value, 1e-9);
        Assert.Equal(MathNet.Numerics.Fit.LineThroughOrigin(x, y), bootstrap.Fit(sample, LineModel.Proportional)!.Slope.Value, 1e-9);

        // For a normal scatter the intervals are near to Student's and to that of chi-squared.
        var (mean, _, sigma) = bootstrap.Fit(sample, LineModel.Level)!;
        Assert.Equal(y.Mean(), mean.Value, 1e-9);
        Assert.Equal(y.StandardDeviation(), sigma.Value, 1e-9);
        Assert.Equal(1, (mean.High - mean.Value) / (StudentT.InvCDF(0, 1, count - 1, 0.975) * sigma.Value / Math.Sqrt(count)), 0.25);
        Assert.Equal(1, sigma.High / (sigma.Value * Math.Sqrt((count - 1) / ChiSquared.InvCDF(count - 1, 0.025))), 0.1);
    }

    [Fact]
    public void PointsOnALineOrAtOneDistanceAreNoTrouble()
    {
        var bootstrap = new Bootstrap();
        var exact = bootstrap.Fit(SampleOf([1, 2, 3, 4, 5], [2, 4, 6, 8, 10]), LineModel.Floating)!;
        Assert.Equal((new(2, 2, 2), new(0, 0, 0)), (exact.Slope, exact.Sigma));
        Assert.Null(bootstrap.Fit(SampleOf([7, 7, 7, 7, 7], [1, 2, 3, 4, 5]), LineModel.Floating));
        Assert.Null(bootstrap.Fit(SampleOf([0, 0, 0, 0, 0], [1, 2, 3, 4, 5]), LineModel.Proportional));
        var lone = bootstrap.Fit(SampleOf([7, 7, 7, 7, 9], [1, 2, 3, 4, 5]), LineModel.Floating)!.Slope;
        Assert.InRange(lone.High - lone.Low, 2, 10);
    }

    /// <summary>Each link is scanned and estimated. Nine intervals in each of 150 campaigns give the share to about 0.7%.</summary>
    [Theory]
    [InlineData(5)]
    [InlineData(10)]
    [InlineData(30)]
    public void ASimulatedCampaignGivesBackItsModelWithinItsIntervals(int links)
    {
        const int Campaigns = 150;
        (string Quantity, double Truth, double Scale)[] model =
        [
            ("ci_exponent", 2.3, 0.4),
            ("ci_sigma_db", 4, 4),
            ("fi_alpha_db", 61.39, 12),
            ("fi_beta", 2.3, 1.2),
            ("lg_ds_mean", -8.1, 0.1),
            ("lg_ds_sigma", 0.1, 0.1),
            ("lg_asa_mean", 1, 0.08),
            ("k_mean_db", 7, 1.5),
            ("k_sigma_db", 1.5, 1.5),
        ];
        var (random, method) = (new Random(links), Estimator.HaedPlus.Method());
        var synthesizer = new ScanSynthesizer(Small);
        var bank = new EstimatorBank(synthesizer.Scan, Small.Antenna, new(), [method]);
        List<FitSet> fits = [.. Enumerable.Range(0, Campaigns).Select(_ => Simulate())];
        foreach (var (quantity, truth, scale) in model)
        {
            Assert.Equal(truth, fits.Average(set => set[quantity]!.Value), 0.15 * scale);
            Assert.InRange(Share(quantity, truth), 0.88, 0.995);
        }

        Assert.InRange(model.Average(one => Share(one.Quantity, one.Truth)), 0.925, 0.975);

        double Share(string quantity, double truth) =>
            fits.Average(set => set[quantity]!.Low <= truth && truth <= set[quantity]!.High ? 1 : 0);

        FitSet Simulate()
        {
            var campaign = new Campaign([method], [0, 1, 2, 3], Small.Sweep.CentreHz, links, _ => "");
            for (var link = 0; link < links; link++)
            {
                var distance = 2 * Math.Pow(15, random.NextDouble());
                var scan = synthesizer.Record(TwoPaths(random, distance), random.Next());
                var found = Statistics.Of(ChannelStatistics.Of(bank.Estimate(method, bank.FindPeaks(scan), scan)));
                campaign.Add(new(link, distance, null, [new(found, double.NaN)]));
            }

            return CampaignFits.Of(campaign)[^1];
        }
    }

    [Theory]
    [InlineData(DelayWindow.None)]
    [InlineData(DelayWindow.Hann)]
    public void TheBestDirectionHoldsAllThatItsBeamSees(DelayWindow window)
    {
        // Two paths on one boresight outweigh a stronger one that falls between two, where each beam is 3 dB down.
        var sounder = Small with { TxAntenna = AntennaPattern.Gaussian(Angle.FromDegrees(30), new(12)) };
        MultipathComponent[] paths = [Path(10.5, 1.5e-8, 190), Path(31.3, 6e-9, 40), Path(50.7, 4e-9, 40)];
        var source = new ScanEstimator(sounder.Record(paths), sounder.Antenna, new() { Window = window, TxAntenna = sounder.TxAntenna });
        Assert.Equal(-80, new BestDirection(sounder, source.Scan.Grid).TrueGainDb(paths), 1e-3);
        Assert.Equal(-80, BestDirection.Measured(source, source.Estimate()), 0.05);
        source.Scan.IsTapered = true;
        Assert.Equal(-80, BestDirection.Measured(source, source.Estimate(Estimator.HaedPlus)), 0.05);
    }

    [Fact]
    public void NoiseAloneHasNoBestDirection()
    {
        var source = new ScanEstimator(Small.Record([]), Small.Antenna);
        Assert.Equal(0, BestDirection.PowerIn(source.Bank));
        Assert.Equal(double.NaN, new BestDirection(Small, source.Scan.Grid).TrueGainDb([]));
    }

    [Fact]
    public void WhatIsLeftOutIsNamed()
    {
        var campaign = new Campaign([null], [0, 1, 2, 3], 28e9, 9, link => $"p{link}");
        for (var link = 0; link < 9; link++)
        {
            MultipathComponent[] paths = [Path(10, 1e-8 / (link + 1), 0), Path(20 + link, 1e-10, 90)];
            var statistics = Statistics.Of(ChannelStatistics.Of(paths[..Math.Min(link, 2)]));
            campaign.Add(new(link, 2 + link, link < 6, [new(statistics, statistics.Values[0])]));
        }

        var (warnings, omissions) = (CampaignNotes.Warnings(campaign), CampaignNotes.Omissions(campaign));
        Assert.Contains("3 links without a line of sight (p6, p7, p8)", warnings[0]);
        Assert.Matches("^Of the los links.*: delay spread; azimuth spread; K-factor", warnings[1]);
        Assert.Matches("path loss leave out 1 link .*: p0\\.", omissions[0]);
        Assert.Matches("delay spread leave out 1 link .*: p1\\.$", omissions[1]);

        var fits = CampaignFits.Of(campaign);
        Assert.Equal(["true los", "3gpp los", "true all"], fits.Select(set => $"{set.Source} {set.Links}"));
        Assert.Equal((5, null, 8, 7), (fits[0]["count"]!.Value, fits[0]["lg_ds_mean"], fits[2]["count"]!.Value, fits[2]["k_count"]!.Value));
    }

    [Fact]
    public void WhatOneEstimatorLacksIsSaidOnceAndOfItAlone()
    {
        var campaign = new Campaign([null, Estimator.O1.Method()], [0, 1], 28e9, 5, link => $"p{link}");
        MultipathComponent[] paths = [Path(10, 1e-8, 0), Path(20, 1e-10, 90)];
        Reading Of(int count) => new(Statistics.Of(ChannelStatistics.Of(paths[..count])), -80);
        for (var link = 0; link < 5; link++)
        {
            campaign.Add(new(link, 2 + link, true, [Of(2), Of(link == 3 ? 1 : 2)]));
        }

        Assert.EndsWith(": delay spread (o1).", Assert.Single(CampaignNotes.Warnings(campaign)));
        Assert.Matches(@"delay spread \(o1\) leave out 1 link .*: p3\.$", Assert.Single(CampaignNotes.Omissions(campaign)));
    }

    private static Sample SampleOf(double[] x, double[] y)
    {
        var sample = new Sample();
        foreach (var (at, value) in x.Zip(y))
        {
            sample.Add(at, value);
        }

        return sample;
    }

    private static MultipathComponent Path(double delayNs, double power, double azimuthDeg) =>
        new(delayNs * 1e-9, Math.Sqrt(power), Angle.FromDegrees(azimuthDeg));

    /// <summary>Two paths that have just the path loss, spreads and K-factor that are drawn.</summary>
    private static MultipathComponent[] TwoPaths(Random random, double distanceM)
    {
        var power = new Decibels(-Normal.Sample(random, 61.39 + (23 * Math.Log10(distanceM)), 4)).Power;
        var weak = 1 / (1 + new Decibels(Normal.Sample(random, 7, 1.5)).Power);
        var strong = 1 - weak;
        var lateNs = 1e9 * Math.Pow(10, Normal.Sample(random, -8.1, 0.1)) / Math.Sqrt(strong * weak);
        var spread = double.DegreesToRadians(Math.Pow(10, Normal.Sample(random, 1, 0.08)));
        var apart = Math.Acos((Math.Exp(-spread * spread) - (strong * strong) - (weak * weak)) / (2 * strong * weak));
        var (delayNs, azimuth) = (distanceM / 0.2998, 360 * random.NextDouble());
        return [Path(delayNs, power * strong, azimuth), Path(delayNs + lateNs, power * weak, azimuth + double.RadiansToDegrees(apart))];
    }
}
