using System.Globalization;
using System.Text;
using Hornscan.DssSynth;
using static System.FormattableString;

namespace Hornscan.Formats.Tests;

/// <summary>One lopsided beam of 15 dBi, as chambers and solvers export it.</summary>
public sealed class PatternExportTests : IDisposable
{
    private const string FekoNames = "#  \"Theta\" \"Phi\" \"Re(Etheta)\" \"Im(Etheta)\" \"Re(Ephi)\" \"Im(Ephi)\"";

    private readonly ScratchFolder scratch = new();
    private readonly Notes notes = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("Gain (dBi)", 0, 0)]
    [InlineData("gain_dbd", 0, -2.15)]
    [InlineData("Gain V (dB)", 0, 0)]
    [InlineData("Gain (measured)", 0, 0)]
    [InlineData("dB(RealizedGainTotal) [] - Freq='28GHz' Phi='90deg'", 0, 0)]
    [InlineData("Gain（dBi）", 0, 0)]
    [InlineData("Gain [D Bi]", 0, 0)]
    [InlineData("Gain (SGH)", 0, 0)]
    [InlineData("Gain H-pl (dB)", 0, 0)]
    [InlineData("Gain (W/W)", 10, 0)]
    [InlineData("GainTotal []", 10, 0)]
    [InlineData("abs(GainTotal)", 10, 0)]
    [InlineData("amplitude_linear", 20, 0)]
    public void AGainNeedsNothingMore(string name, double perDecade, double offsetDb)
    {
        AssertIsTheBeam(Read(Cut($"angle_deg,{name}", db => Scaled(db + offsetDb, perDecade))));
        Assert.Empty(notes.Warnings);
    }

    [Theory]
    [InlineData("power_dBm", 0, -10)]
    [InlineData("Level [dBµV/m]", 0, 40)]
    [InlineData("farfield (f=28) [1] [dB(V/m)]", 0, 14.77)]
    [InlineData("dB(rETotal) []", 0, 17.78)]
    [InlineData("|E| (dB)", 0, 14.77)]
    [InlineData("EIRP (dB)", 0, 10)]
    [InlineData("S21 (dB)", 0, -9)]
    [InlineData("received_power_db", 0, 3)]
    [InlineData("Amplitude (dB)", 0, -60)]
    [InlineData("mag(rETotal) [mV]", 20, 77)]
    [InlineData("E (V/m)", 20, 3)]
    [InlineData("P [W/m2]", 10, -20)]
    [InlineData("power_mw", 10, -20)]
    [InlineData("magnitude", 20, -60)]
    public void AFieldOrAPowerGivesOnlyTheShape(string name, double perDecade, double offsetDb)
    {
        var path = Cut($"angle_deg,{name}", db => Scaled(db + offsetDb, perDecade));
        Assert.Contains("only the beam's shape. Give the horn's gain in dBi with --gain", Refusal(path));
        AssertIsTheBeam(Read(path, gain: 15));
    }

    [Theory]
    [InlineData("angle_deg,path_loss_db", 70, -1)]
    [InlineData("Angle,IL (dB)", 70, -1)]
    [InlineData("Angle,Attenuation\ndeg,dB", 15, -1)]
    [InlineData("angle_deg,loss_db", -15, 1)]
    public void ALossIsNegatedUnlessItIsWrittenAsAGain(string header, double offsetDb, int sign) =>
        AssertIsTheBeam(Read(Cut(header, db => offsetDb + (sign * db)), gain: 15));

    [Theory]
    [InlineData("Level [Np]")]
    [InlineData("Level［furlongs］")]
    [InlineData("gain_np")]
    [InlineData("Gain (dBsm)")]
    [InlineData("Power (%)")]
    public void AnUnknownUnitIsRefusedEvenWithAGain(string name)
    {
        var path = Cut($"angle_deg,{name}", db => db);
        Assert.Matches(@"the unit .*--pattern-columns angle_deg,\?", Refusal(path, gain: 15));
        AssertIsTheBeam(Read(path, columns: "angle_deg,gain_db"));
    }

    [Theory]
    [InlineData("Angle (deg),Cross-pol (dBi),Co-pol (dBi)", "{0},{2},{1}")]
    [InlineData("Theta,Phi,Gain (dBi),Return Loss (dB),Return Loss (deg)", "{0},0,{1},{2},{0}")]
    [InlineData("Theta [deg],dB(GainPhi) [],dB(GainTotal) [],dB(GainTheta) []", "{0},{2},{1},{2}")]
    [InlineData("Angle,Tx power (dBm),Gain (dB),Note", "{0},10,{1},ok")]
    [InlineData("Angle,Far field (dB)", "{0},{1}")]
    [InlineData("#\"Theta / deg\"\t\"horn (f=28) [1]\"", "{0}\t{1}")]
    [InlineData("Angle,27 GHz,28 GHz,29 GHz", "{0},{2},{1},{2}")]
    [InlineData("az,gain_27_5GHz_dB,gain_28_1GHz_dB", "{0},{2},{1}")]
    [InlineData("Angle,28e9,29e9", "{0},{1},{2}")]
    [InlineData("freq_mhz,azimuth,gain_dbi", "26000,{0},{2}\n28000,{0},{1}")]
    [InlineData("Theta [deg],Gain [dB] - Phi='90deg',Gain [dB] - Phi='0deg'", "{0},{2},{1}")]
    [InlineData("Phi[deg],Theta[deg],dB(GainTotal)", "0,{0},{1}\n90,{0},{2}")]
    [InlineData("Scan axis\t\t0.0\t\t358.0\t\t2.0\nNo reference\nScan deg\t\tGain dB", "{0}\t\t{1}")]
    [InlineData("Theta / Degree          farfield (f=28) [1]/abs,dB\n-------", "  {0}     {1}")]
    public void ThePatternIsFoundAmongOtherColumns(string header, string row) => AssertIsTheBeam(Read(Table(header, row)));

    [Theory]
    [InlineData("", "{3},{0},7,{1}", "_,angle_deg,_,level_db")]
    [InlineData("Position,Messwert", "{0},{1}", "angle_deg,level_db")]
    [InlineData("angle_deg,h_plane_db,e_plane_db", "{0},{1},{2}", "angle_deg,level_db,_")]
    [InlineData("phi,angle,gain_db", "0,{0},{1}\n90,{0},{2}", "phi_deg,theta_deg,gain_db")]
    [InlineData("az,el,gain_db", "0,{0},{1}", "_,angle_deg,gain_db")]
    [InlineData("", "{0},{1},{2},{2},{2},{2},{2}", "angle_deg,level_db,...")]
    public void ARefusalShowsTheColumnsThatThenReadTheFile(string header, string row, string columns)
    {
        var path = Table(header, row);
        Assert.Contains($"--pattern-columns {columns}", Refusal(path));
        AssertIsTheBeam(Read(path, columns: columns));
    }

    [Theory]
    [InlineData("angle_deg,gain_db", "2 names for its 3 columns")]
    [InlineData("angle_deg,_,gian", "'gian' in --pattern-columns is no known name")]
    [InlineData("_,_,gain_db", "an angle in azimuth")]
    public void WrongColumnsAreRefused(string columns, string message) =>
        Assert.Contains(message, Refusal(Table("", "{0},{2},{1}"), columns: columns));

    [Theory]
    [InlineData("Angle Power dBm", "{0} {1}", "not a gain")]
    [InlineData("angle_deg,gain_db,temperature", "{0},,{2}", "column 2 has no value")]
    public void ALevelKeepsItsUnitAndItsPlace(string header, string row, string message) =>
        Assert.Contains(message, Refusal(Table(header, row)));

    [Fact]
    public void AWorkbookIsReadIfOneSheetHasATable()
    {
        var cut = File.ReadAllText(Cut("Angle (deg),Gain (dBi)", db => db));
        AssertIsTheBeam(Read(LabExportTests.Book(scratch, "one.xlsx", [("Notes", "Lab,2024"), ("H", cut)])));
        Assert.Contains("2 of its sheets", Refusal(LabExportTests.Book(scratch, "two.xlsx", [("E", cut), ("H", cut)])));
    }

    [Fact]
    public void APolarCutIsUnfoldedButAReturningTurntableIsNot()
    {
        var angles = Enumerable.Range(0, 181).Select(i => 2 * i).ToList();
        var polar = string.Concat(angles.Select(a => Invariant($"{Math.Min(a, 360 - a)}\t{Db(a)}\n")));
        AssertIsTheBeam(Read(scratch.Write("p.txt", "#\n#\"Theta / deg\"\t\"farfield (f=28) [1] [dBi]\"\n#---\n" + polar)));
        var twice = string.Concat(angles.Select(a => Math.Min(a, 360 - a)).Select(a => Invariant($"{a},{Db(a - 90)}\n")));
        Assert.Equal(-25, Read(scratch.Write("p.csv", "theta,gain_db\n" + twice)).GainAt(Angle.FromDegrees(-90)).Value, 1e-9);
    }

    [Fact]
    public void ATurnThatEndsALittleOffIsClosedWithAWarning()
    {
        var rows = Enumerable.Range(0, 181).Select(i => Invariant($"{2 * i},{Db(2 * i) + (i == 0 ? 0.5 : i == 180 ? -0.5 : 0)}\n"));
        AssertIsTheBeam(Read(scratch.Write("p.csv", "angle_deg,gain_db\n" + string.Concat(rows))));
        Assert.Contains("ends 1 dB from where it began", Assert.Single(notes.Warnings));
    }

    [Fact]
    public void AThetaThatIsAnElevationIsRefused()
    {
        var rows = from az in Enumerable.Range(-18, 37) from el in Enumerable.Range(-3, 7) select (Az: 10 * az, El: 10 * el);
        var text = "phi,theta,gain_db\n" + string.Concat(rows.Select(at => Invariant($"{at.Az},{at.El},{Db(at.Az) + Db(at.El) - 15}\n")));
        Assert.Contains("If θ is an elevation", Refusal(scratch.Write("p.csv", text)));
        Assert.Equal(Db(20), Read(scratch["p.csv"], columns: "angle_deg,el_deg,gain_db").GainAt(Angle.FromDegrees(20)).Value, 1e-9);
    }

    [Theory]
    [InlineData("p.ffs")]
    [InlineData("p.ffe")]
    [InlineData("p.ffd")]
    [InlineData("p.csv")]
    public void ASolversFieldGivesTheGainAtTheBandsCentreInEitherUse(string name)
    {
        var text = Solver(name);
        var gain = name == "p.csv" ? 15 : (double?)null;
        AssertIsTheBeam(Read(scratch.Write(name, text), gain));
        var whole = Read(scratch[name], gain, cut: "sphere");
        AssertIsTheBeam(whole);
        Assert.NotNull(whole.Field);
        var truncated = text[..(text.LastIndexOf('\n', text.Length - 2) + 6)];
        Assert.Contains("cut short", Refusal(scratch.Write(name, truncated), gain, cut: "sphere"));
        Damage.Survives(Encoding.UTF8.GetBytes(text), bytes => Read(scratch.Write(name, bytes), gain), cases: 25);
    }

    [Fact]
    public void CstsVoltsAreAnAmplitudeAndNoGain()
    {
        var rows = Sphere((theta, phi, db) => $"{theta} {phi} {Scaled(db, 20)}");
        var path = scratch.Write("p.txt", "Theta [deg.]  Phi   [deg.]  Abs(V   )[V     ]\n-----\n" + rows);
        Assert.Contains("only the beam's shape", Refusal(path));
        AssertIsTheBeam(Read(path, gain: 15));
    }

    [Fact]
    public void CstsFieldForEachMetreIsNormalizedOnlyWhereNothingIsMeasuredByIt()
    {
        var rows = Sphere((theta, phi, db) => $"{theta} {phi} {db + 14.77}");
        var path = scratch.Write("p.txt", "Theta [deg.]  Phi   [deg.]  Abs(E   )[dBV/m ]\n-----\n" + rows);
        Assert.Contains("only the beam's shape", Refusal(path));
        Assert.Equal(0, PatternFile.Read(path).Gain.Value, 0.05);
    }

    [Theory]
    [InlineData("GAIN (dBi) 15")]
    [InlineData("Gain: 12,85 dBd")]
    [InlineData("GAIN 15dBi")]
    [InlineData("GAIN_UNIT dBi\nGAIN 15")]
    [InlineData("GAIN,15,dBi")]
    public void MsisUnitMayStandAnywhere(string gain)
    {
        var rows = string.Concat(Enumerable.Range(0, 360).Select(bearing => Invariant($"{bearing} {15 - Db(-bearing)}\n")));
        AssertIsTheBeam(Read(scratch.Write("p.msi", $"{gain}\nHORIZONTAL 360\n{rows}")));
    }

    [Theory]
    [InlineData("p.cut", "Field data\n-180 1 361 0 3 1 2\n1 0 0 0\n", "a GRASP cut")]
    [InlineData("p.txt", "begin_<parameters>\nformat free\n0 0 1 2 3 4\n", "a Remcom UAN pattern")]
    [InlineData("p.s2p", "# GHz S RI R 50\n28 0 0 1 0 1 0 0 0\n", "a Touchstone file")]
    [InlineData("p.aedt", "$begin 'AnsoftProject'", "an HFSS project")]
    [InlineData("p.pdf", "%PDF-1.4\0", "a picture or a document")]
    public void AnotherFormatIsNamed(string name, string text, string format) =>
        Assert.Contains($"this is {format}", Refusal(scratch.Write(name, text)));

    [Fact]
    public void ArraysFromSciPyAndH5pyAreRead()
    {
        const string Script = """
            import numpy as np, scipy.io, h5py
            az, el, f = np.arange(-180, 180, 2.), np.arange(-30, 31, 10.), np.array([26, 28, 30.])
            db = np.maximum(-25, 15 - np.where(az > 0, .01, .02) * az**2)
            grid = db[None, :] - .01 * el[:, None]**2
            scipy.io.savemat("plain.mat", {"angle_deg": az, "gain_db": db, "f": 28e9, "note": "text", "history": np.arange(7.)})
            scipy.io.savemat("grid.mat", {"pat": grid, "az": az, "el": el})
            scipy.io.savemat("cuts.mat", {"a": {"azs": 0 * el, "els": el, "amps": 1 + el**2}, "b": {"azs": az, "amps": 10**(db / 20)}})
            np.savez("mesh.npz", gain_dbi=grid.T, azimuth=(az + 0 * grid).T, elevation=(el[:, None] + 0 * grid).T)
            np.savez("s21.npz", s21=1e-3j * 10**(db / 20), angles=az)
            np.save("columns.npy", np.c_[az, db]); np.save("rows.npy", np.array([az, db])); np.save("wide.npy", np.c_[db / 2, az, db])
            with h5py.File("band.h5", "w") as h5:
                h5["freq_ghz"], h5["horn/az_deg"], h5["horn/gain_db"] = f, az, np.array([db / 2, db, db / 3])
            np.savez("square.npz", gain_db=db[:, None] + db, az=az, el=az / 2)
            np.savez("bare.npz", gain_db=grid, az=az)
            """;
        Tools.Start(Tools.SciPy(), ["-c", Script], scratch.Root).Finish().Succeeded();
        Assert.All("plain.mat grid.mat mesh.npz columns.npy rows.npy band.h5".Split(' '), name =>
        {
            AssertIsTheBeam(Read(scratch[name]));
            Assert.Contains(notes.Assumptions, note => note.Contains(name) && note.Contains(" taken as "));
        });
        Assert.Equal(11, Read(scratch["grid.mat"], cut: "sphere").GainAt(default, Angle.FromDegrees(20)).Value, 1e-6);
        AssertIsTheBeam(Read(scratch["s21.npz"], gain: 15));
        AssertIsTheBeam(Read(scratch["wide.npy"], columns: "_,angle_deg,gain_db"));
        Assert.Contains("--pattern-columns _,_,_,angle_deg,?", Refusal(scratch["cuts.mat"]));
        AssertIsTheBeam(Read(scratch["cuts.mat"], columns: "_,_,_,angle_deg,amplitude_linear"));
        Assert.Contains("either side", Refusal(scratch["square.npz"]));
        Assert.Contains("no axis has 7 values", Refusal(scratch["bare.npz"]));
        Damage.Survives(File.ReadAllBytes(scratch["plain.mat"]), bytes => Read(scratch.Write("p.mat", bytes)), cases: 50);
    }

    private static double Db(double degrees)
    {
        var angle = Math.IEEERemainder(degrees, 360);
        return Math.Max(-25, 15 - ((angle > 0 ? 0.01 : 0.02) * angle * angle));
    }

    private static double Scaled(double db, double perDecade) => perDecade == 0 ? db : Math.Pow(10, db / perDecade);

    private static void AssertIsTheBeam(AntennaPattern pattern) =>
        Assert.All((double[])[-20, 0, 10, 30], angle => Assert.Equal(Db(angle), pattern.GainAt(Angle.FromDegrees(angle)).Value, 0.01));

    /// <summary>A line for each θ and φ of the beam along +z, with φ running fastest.</summary>
    private static string Sphere(Func<int, int, double, FormattableString> line) =>
        string.Concat(
            from theta in Enumerable.Range(0, 19).Select(i => 10 * i)
            from phi in Enumerable.Range(0, 5).Select(i => 90 * i)
            select Invariant(line(theta, phi, Db(phi == 180 ? -theta : theta))) + "\n"
        );

    /// <summary>The beam at 28 GHz, after one that is 3 dB weaker at 20 GHz. It is polarized along y.</summary>
    private static string Solver(string name)
    {
        var text = name switch
        {
            "p.ffs" => "// CST Farfield Source File\n// #Frequencies\n2\n// Radiated/Accepted/Stimulated Power , Frequency\n"
                + "0.4\n0.45\n0.5\n2e10\n\n0.4\n0.45\n0.5\n2.8e10\n",
            "p.ffe" => "##File Type: Far field\n##File Format: 8\n** A comment\n",
            "p.ffd" => "0,180,19\n0, 360, 5\nFrequencies,2\n",
            _ => "Frequency,Theta,Phi,E(Theta) Real,E(Theta) Imag,E(Phi) Real,E(Phi) Imag\n",
        };
        foreach (var (hz, loss) in new[] { ("2e10", 3), ("2.8e10", 0) })
        {
            text += name switch
            {
                "p.ffs" => "// >> Total #phi samples, total #theta samples\n5 19\n"
                    + "// >> Phi, Theta, Re(E_Theta), Im(E_Theta), Re(E_Phi), Im(E_Phi):\n"
                    + Sphere((theta, phi, db) => $"{phi} {theta} {Volts(theta, phi, db - loss, 0.5, ' ')}"),
                "p.ffe" => $"#Frequency: {hz}\n#No. of Theta Samples: 19\n#No. of Phi Samples: 5\n{FekoNames} \"Gain(Total)\"\n"
                    + Sphere((theta, phi, db) => $"{theta} {phi} {Volts(theta, phi, db, 0.003, ' ')} {db - loss}"),
                "p.ffd" => $"Frequency,{hz}\n" + Sphere((theta, phi, db) => $"{Volts(theta, phi, db - loss, 1, ',')}"),
                _ => Sphere((theta, phi, db) => $"{hz},{theta},{phi},{Volts(theta, phi, db - loss, 1, ',')}"),
            };
        }

        return text;
    }

    // A power P at a gain G has a peak field rE = √(η₀PG/2π).
    private static string Volts(int theta, int phi, double db, double watts, char gap)
    {
        var volts = Math.Sqrt(376.7303 * watts * Scaled(db, 10) / Math.Tau);
        var (along, across) = double.SinCosPi(phi / 180.0);
        var (imaginary, real) = double.SinCos(double.CosPi(theta / 180.0));
        double[] parts = [along * real, along * imaginary, across * real, across * imaginary];
        return string.Join(gap, parts.Select(part => Invariant($"{volts * part:E6}")));
    }

    private string Cut(string header, Func<double, double> level) =>
        Rows(header, i => Invariant($"{10 * i},{level(Db(10 * i))}"));

    /// <summary>In the row, {0} is the angle, {1} the beam, {2} a narrower one and {3} a counter.</summary>
    private string Table(string header, string row) =>
        Rows(header, i => string.Format(CultureInfo.InvariantCulture, row, 10 * i, Db(10 * i), Db(Math.Clamp(20 * i, -90, 90)), i + 18));

    private string Rows(string header, Func<int, string> row) =>
        scratch.Write("p.csv", string.Join('\n', Enumerable.Range(-18, 36).Select(row).Prepend(header)));

    private AntennaPattern Read(string path, double? gain = null, string? columns = null, string? cut = null) =>
        PatternFile.Read(path, new(), new(gain is { } dbi ? new(dbi) : null, 28e9, cut) { Columns = columns }, notes);

    private string Refusal(string path, double? gain = null, string? columns = null, string? cut = null) =>
        Assert.Throws<InvalidInputException>(() => Read(path, gain, columns, cut)).Message;
}
