using Hornscan.Compute;
using Hornscan.DssSynth;
using static Hornscan.Compute.KernelProgram;

namespace Hornscan.Haed;

/// <summary>The files of kernels/sic/, each with the constants of its twin.</summary>
internal static class SearchProgram
{
    public static KernelProgram Program { get; } =
        DeviceBeams
            .Program.With(DeviceScans.Program)
            .With("sic/state.cl", [.. Sizes, .. ConstantsOf(typeof(DeviceLearningSearch), typeof(PathModel))])
            .With("sic/steps.cl")
            .With("sic/beams.cl")
            .With("sic/path.cl")
            .With("sic/residual.cl", [.. ConstantsOf(typeof(Residual)), ("StraySpacing", Constant(typeof(StrayKernel), "Spacing"))])
            .With("sic/noise.cl", ConstantsOf(typeof(DelayNoise)))
            .With("sic/patch.cl")
            .With("sic/doubt_table.cl")
            .With("sic/horn_model.cl", ConstantsOf(typeof(HornModel)))
            .With("sic/horn_survey.cl", ConstantsOf(typeof(HornSurvey), typeof(DoubtEstimate)))
            .With("sic/found_cut.cl", ConstantsOf(typeof(FoundCut)))
            .With("sic/edge_judge.cl", ConstantsOf(typeof(EdgeJudge)))
            .With("sic/stray_basis.cl", ("SlopeEnergy", StrayBasis.SlopeEnergy))
            .With("sic/stray_filter.cl", ConstantsOf(typeof(StrayFilter)))
            .With("sic/stray_fit.cl", ConstantsOf(typeof(StrayFit)))
            .With("sic/sighting.cl", ConstantsOf(typeof(Sighting)))
            .With("sic/equations.cl", ConstantsOf(typeof(NormalEquations)))
            .With("sic/cluster_fit.cl", [.. ConstantsOf(typeof(ClusterFit)), ("SeenShare", Constant(typeof(ClusterView), "SeenShare"))])
            .With("sic/path_model.cl")
            .With("sic/mirrored_lobes.cl", ConstantsOf(typeof(MirroredLobes)))
            .With("sic/path_trial.cl", [.. ConstantsOf(typeof(PathTrial)), ("Depth", Canceller.Depth)])
            .With("sic/speckle.cl", ConstantsOf(typeof(Speckle)))
            .With("sic/canceller.cl", ConstantsOf(typeof(Canceller), typeof(Thresholds)))
            .With("sic/votes.cl", ConstantsOf(typeof(Verdict)))
            .With("sic/band_survey.cl", ConstantsOf(typeof(BandSurvey)))
            .With("sic/band_shape.cl", ConstantsOf(typeof(BandShape)))
            .With("sic/width_votes.cl", ConstantsOf(typeof(WidthVotes)))
            .With("sic/lag_votes.cl", ConstantsOf(typeof(LagVotes)))
            .With("sic/doubt_estimate.cl", ConstantsOf(typeof(DoubtEstimate)))
            .With("sic/learning_search.cl", ConstantsOf(typeof(LearningSearch), typeof(EndLessons)))
            .With("sic/launch.cl");

    /// <summary>Of the arrays in a search's state.</summary>
    private static (string, object)[] Sizes =>
        [
            ("MostInCluster", ClusterFit.MostPaths),
            ("MostOwners", StrayBasis.MostOwners),
            ("MostWitnesses", HornSurvey.MostWitnesses),
            ("DoubtKnots", DoubtTable.Size),
            ("CutPoints", FoundCut.Points),
            ("PatchBins", Constant(typeof(DelayPatch), "MostBins")),
            ("EdgeSamples", Constant(typeof(EdgeJudge), "MostSamples")),
            ("StepsInward", Constant(typeof(EdgeJudge), "StepsInward")),
            ("StepsOutward", Constant(typeof(EdgeJudge), "StepsOutward")),
            ("MostEchoBins", Constant(typeof(BandSurvey), "MostEchoBins")),
            ("HalfFilter", Constant(typeof(BandSurvey), "HalfFilter")),
        ];

    private static object Constant(Type twin, string name) => ConstantsOf(twin).Single(constant => constant.Name == name).Value;
}
