using System.Globalization;
using System.IO.Compression;
using System.Text;
using static Hornscan.Formats.Tests.OnePath;

namespace Hornscan.Formats.Tests;

/// <summary>Tables as instruments, scripts and spreadsheets write them.</summary>
public sealed class LabExportTests : IDisposable
{
    private const string Citi =
        "CITIFILE A.01.01\n#NA VERSION 1\nNAME DATA\nVAR FREQ MAG 26\nDATA S[2,1] DBANGLE\n"
        + "SEG_LIST_BEGIN\nSEG 28E9 29E9 26\nSEG_LIST_END\nBEGIN";

    private static readonly double[] Band = [.. Gigahertz.Where((_, i) => i % 4 == 0)];

    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("freq[Hz];re:Trc5_S11;im:Trc5_S11;re:Trc15_S21;im:Trc15_S21;", "{hz};{n};1;{re};{im};")]
    [InlineData("# Version 1.00\n#\nfreq[Hz] db:Trc1_S21 ang:Trc1_S21", "{hz} {db} {deg}")]
    [InlineData("!PARAMETER:,S21,S21,S11\nFREQ1.GHZ,LOGMAG1,FREQ2.GHZ,PHASE2.DEG,FREQ3.GHZ,LOGMAG3", "{ghz},{db},{ghz},{deg},{n},{n}")]
    [InlineData("! MAKER, S1, 20047021, 21.1\n! Date: 01.03.2024 10:11:12\n! Stimulus(Hz), S21(dB), S21(deg)", "{hz}, {db}, {deg}")]
    [InlineData("! Stimulus(Hz), S11 [dB], S21 [Real-Imag]", "{hz}, -{n}, 0.0E+00, {re}, {im}")]
    [InlineData("freq\tdB(S(1,1))\tdB(S(2,1))\tphase(S(2,1))", "{hz}\t-{n}\t{db}\t{deg}")]
    [InlineData("f;re:Tr10_S11;im:Tr10_S11;re:Tr20_S21;im:Tr20_S21", "{hz};{n};1;{re};{im}")]
    [InlineData("Start,28e9,Stop,29e9\nTx at,1,2\n\nf_hz,re,im", "{hz},{re},{im}")]
    [InlineData("Frequency,Magnitude,Angle\nHz,dB,deg", "{hz},{db},{deg}")]
    [InlineData("Frequenz (GHz),IL (dB),Phase (°)", "{ghz},{loss},{deg}")]
    [InlineData("f_hz,Level (mW),Supply (V),phase_deg", "{hz},{power},5,{deg}")]
    [InlineData("f_hz,Signal (V),phase_deg", "{hz},{mag},{deg}")]
    [InlineData("!PARAMETER:,S11,S21\nFREQ2.GHZ,REAL2,IMAG2,FREQ3.GHZ,REAL3,IMAG3", "{ghz},{n},1,{ghz},{re},{im}")]
    [InlineData("!PARAMETER:,S11,S21\nIMAG2,REAL2,FREQ2.GHZ,IMAG1,REAL1,FREQ1.GHZ", "{im},{re},{ghz},1,{n},{ghz}")]
    [InlineData("Frequency (Hz)   S21 Log Mag (dB)   S21 Phase (deg)", "{hz} {db} {deg}")]
    [InlineData("# Freq GHz S21 dB S21 deg", "{ghz} {db} {deg}")]
    [InlineData("freqhz,magdb,phasedeg", "{hz},{db},{deg}")]
    [InlineData("f/GHz,|S21|,arg(S21)/deg", "{ghz},{mag},{deg}")]
    [InlineData("freq (VNA),Amplitude（V）,Phase (unwrapped)", "{hz},{mag},{deg}")]
    [InlineData("f_hz,S21", "{hz},({re}+{im}j)")]
    [InlineData("# Hz S DB R 50", "{hz} -inf 0 {db} {deg} NaN NaN -1.#INF 0")]
    [InlineData(Citi, "{db},{deg}", "END\n")]
    public void ASweepIsReadByItsNamesAndUnits(string header, string row, string end = "") =>
        AssertIsThePath(ScanFile.Read(Sweeps(header, row, end)));

    [Theory]
    [InlineData("", "{hz},{re},{im}", "frequency_hz,re,im")]
    [InlineData("", "{hz},{re},{im},1,1,1,1,1", "frequency_hz,re,im,...")]
    [InlineData("Type;FSW;\ny-Unit;dBm;\nValues;26;", "{hz};{re};{im}", "frequency_hz,re,im")]
    [InlineData("", "{n} {ghz} {re} {im}", "_,frequency_ghz,re,im")]
    [InlineData("Frequency, Formatted Data, Formatted Data", "{hz},{re},{im}", "frequency_hz,re,im")]
    [InlineData("freq;reTrc1_S21;imTrc1_S21;reMem2_S21;imMem2_S21", "{hz};{re};{im};{im};{re}", "frequency_hz,re,im,_,_")]
    [InlineData("f_hz,Amplitude,Phase (deg)", "{hz},{db},{deg}", "frequency_hz,mag_db,phase_deg")]
    public void TheColumnsThatARefusalOffersReadTheSweeps(string header, string row, string columns)
    {
        var folder = Sweeps(header, row);
        Assert.Contains($"--columns {columns} ", Refusal(folder));
        var thru = scratch.Write("thru.csv", $"f_ghz,mag,phase_rad\n{Rows("{ghz},10,0", 0)}");
        AssertIsThePath(ScanFile.Read(folder, new() { Columns = columns.Split(','), CalibrationFile = thru }), gainDb: -80);
        Assert.Contains("and --columns names 2", Refusal(folder, new() { Columns = ["re", "im"] }));
        Assert.Contains("'reel'", Refusal(folder, new() { Columns = ["f_hz", "reel", "im"] }));
    }

    [Theory]
    [InlineData("f_hz,Magnitude (Np),phase_deg", "{hz},{mag},{deg}", "unit 'Np'")]
    [InlineData("f_hz,Level (dBsm),phase_deg", "{hz},{db},{deg}", "unit 'dBsm'")]
    [InlineData("f_ghz,re,im", "{hz},{re},{im}", "no radio frequency")]
    [InlineData("f_hz,re,im\n1,2,3\nEND", "{hz},{re},{im}", "line 3: it stands between rows")]
    [InlineData("f_hz,Power (V),phase_deg", "{hz},{mag},{deg}", "or a magnitude in volts")]
    [InlineData("f_hz,mag_db,Phase (cycles)", "{hz},{db},{deg}", "unit 'cycles'")]
    [InlineData("Frequency (rad/s),re,im", "{hz},{re},{im}", "unit 'rad/s'")]
    [InlineData("f_hz,S11_re,S11_im,S12_re,S12_im", "{hz},1,0,{re},{im}", "--parameter S12")]
    [InlineData("# Hz S RI R 50", "{hz} 0 0 0 0 {re} {im} 0 0", "--parameter S12")]
    [InlineData("# Hz S RI R 50", "{hz} 0 0 {re} NaN 0 0 0 0", "line 2")]
    [InlineData("f_hz,re,im", "{hz},9.91E37,{im}", "not a finite number")]
    [InlineData(Citi, "{db},{deg}", "cut short")]
    public void ADoubtfulSweepIsRefused(string header, string row, string cause) => Assert.Contains(cause, Refusal(Sweeps(header, row)));

    [Fact]
    public void WhatASweepLacksMayComeFromElsewhere()
    {
        AssertIsThePath(ScanFile.Read(Sweeps("re,im", "{re},{im}"), new() { Band = (28e9, 29e9) }));
        Array.ForEach(Angles, angle => scratch.Write($"own/{angle / 10}.csv", $"az,f_hz,re,im\n{Rows("{az},{hz},{re},{im}", angle)}"));
        AssertIsThePath(ScanFile.Read(scratch["own"]));
    }

    // Brackets hold what comes once for each direction.
    [Theory]
    [InlineData(",f_hz[,re_{az},im_{az}]", "{n},{hz}[,{re},{im}]")]
    [InlineData("[re_{az},im_{az},]f_hz", "[{re},{im},]{hz}")]
    [InlineData("[f_hz,re_{az},im_{az},]", "[{hz},{re},{im},]")]
    [InlineData("f_hz[,S21_{az}_db,S21_{az}_deg]", "{hz}[,{db},{deg}]")]
    [InlineData("f_hz[,{az}dB,{az}ph]", "{hz}[,{db},{deg}]")]
    [InlineData("time,f_hz[,{az}]", "10:00:{n},{hz}[,{re}+{im}i]")]
    [InlineData("[,{az}°,]\nf_hz[,dB,phase (deg)]", "{hz}[,{db},{deg}]")]
    [InlineData("f_hz[,{az},]\n[,dB,deg]", "{hz}[,{db},{deg}]")]
    [InlineData("f_hz[,dB(S21) ang={az},S21 phase ang={az}]", "{hz}[,{db},{deg}]")]
    [InlineData(",AZ (deg)[,{az},]\nn,f_hz[,re,im]", "{n},{hz}[,{re},{im}]")]
    [InlineData("f_hz[,Ch1 {az}deg re,Ch1 {az}deg im],cal_35dB_re,cal_35dB_im", "{hz}[,{re},{im}],1,0")]
    public void AWideTableHasItsFrequenciesAnywhere(string header, string row)
    {
        var scan = ScanFile.Read(scratch.Write("s.csv", WideText(header, row)));
        Assert.Equal(36, scan.Directions.Count);
        AssertIsThePath(scan);
    }

    [Fact]
    public void NumberedColumnsAndRowsAreNoAngles()
    {
        var wide = scratch.Write("wide.csv", WideText("f_hz[,re_{count},im_{count}]", "{hz}[,{re},{im}]"));
        var named = scratch.Write("long.csv", LongText("angle,f_hz,re,im", "{count},{hz},{re},{im}"));
        Assert.All([wide, named], path => Assert.Contains("--angles 0:10:350", Refusal(path)));
        Assert.All([wide, named], path => AssertIsThePath(ScanFile.Read(path, new() { Angles = Axes.Angles })));
        AssertIsThePath(ScanFile.Read(scratch.Write("s.csv", LongText("az_idx,az,f_hz,dB,Angle (deg)", "{count},{az},{hz},{db},{deg}"))));
    }

    [Theory]
    [InlineData("Position")]
    [InlineData("deg")]
    public void ABareNameThatStepsLikeAScanIsOfferedAsTheAngle(string name)
    {
        var path = scratch.Write("s.csv", LongText($"{name},f_hz,re,im", "{az},{hz},{re},{im}"));
        Assert.Contains("--columns angle_deg,frequency_hz,re,im", Refusal(path));
    }

    [Fact]
    public void ImpulseResponsesBesideTheirFrequenciesAreNoSweeps()
    {
        string Impulses(int angle, string start) =>
            string.Concat(
                DssSynth.DelayTransform.ToDelay([.. Gigahertz.Select(ghz => Response(angle, ghz))])
                    .Zip(Gigahertz, (h, ghz) => FormattableString.Invariant($"{start}{ghz},{h.Real},{h.Imaginary}\n"))
            );

        Array.ForEach(Angles, angle => scratch.Write($"each/az_{angle}.csv", $"f_ghz,re,im\n{Impulses(angle, "")}"));
        var table = scratch.Write("s.csv", $"az,f_ghz,re,im\n{string.Concat(Angles.Select(angle => Impulses(angle, $"{angle},")))}");
        Assert.All([scratch["each"], table], path =>
        {
            Assert.Contains("--values impulse", Refusal(path));
            AssertIsThePath(ScanFile.Read(path, new() { Values = ScanValues.Impulse }));
            Assert.Equal(36, ScanFile.Read(path, new() { Values = ScanValues.Frequency }).Directions.Count);
        });
    }

    [Fact]
    public void ARowMayBeADirection()
    {
        string Line(string first, string cell, int angle) => $"{Fill(first, angle, 0)}{Rows(cell, angle).Replace("\n", "")}\n";
        string Text(string first, string cell) => string.Concat(Angles.Select(angle => Line(first, cell, angle)));

        var named = Line("note,az,sensor 2", ",re {ghz}GHz,im {ghz}GHz", 0) + Text("fine,{az},20", ",{re},{im}");
        AssertIsThePath(ScanFile.Read(scratch.Write("s.csv", named)));
        var levels = scratch.Write("s.txt", Line("Angle Amplitude", " {ghz}", 0) + Text("{az}", " {db}"));
        Assert.Contains("--values db", Refusal(levels));
        AssertIsThePath(ScanFile.Read(levels, new() { Values = ScanValues.Db }), delayNs: null);
        var bare = scratch.Write("bare.txt", Text("", " {re}+{im}j"));
        Assert.Contains("--angles", Refusal(bare));
        AssertIsThePath(ScanFile.Read(bare, Axes));
    }

    [Fact]
    public void AColumnOfPositionsSplitsATable()
    {
        var text = LongText("position,az,f_hz,re,im", "hall,{az},{hz},{re},{im}\nlab 2,{az}.001,{hz},{re},{im}");
        var positions = new ScanFolders(scratch.Write("s.csv", text), new() { GainOffset = new(5) }, []).Positions(new());
        Assert.Equal(["hall", "lab 2"], positions.Select(position => position.Name));
        Assert.All([.. positions, .. positions], position => AssertIsThePath(position.Read(new(), new()), gainDb: -65));
    }

    [Fact]
    public void PositionsWithNoHeaderAskForColumnsAndNotForAngles()
    {
        Array.ForEach([1, 2, 3], place => scratch.Write($"all/pos{place}.csv", LongText("", "{az},{hz},{re},{im}")));
        Assert.Contains("--columns angle_deg,frequency_hz,re,im", Refusal(scratch["all"]));
        Assert.Contains("3 positions", Refusal(scratch["all"], new() { Columns = ["angle_deg", "frequency_hz", "re", "im"] }));
    }

    [Fact]
    public void AWorkbookHoldsAScanOrASheetForEachAngle()
    {
        var scan = LongText("Run 7\n\n,az,f_hz,re,im", ",{az},{hz},{re},{im}");
        AssertIsThePath(ScanFile.Read(Book("one.xlsx", [("Notes", "Lab,2024"), ("Data", scan)])));
        var two = Book("two.xlsx", [("raw", scan), ("Data", scan)]);
        Assert.Contains("--variable 'raw'", Refusal(two));
        AssertIsThePath(ScanFile.Read(two, new() { Variable = "data" }));
        var sheets = Angles.Select(angle => ($"{angle}°", $"f_hz,re,im\n{Rows("{hz},{re},{im}", angle)}")).ToList();
        AssertIsThePath(ScanFile.Read(Book("sheets.xlsx", [.. sheets, ("cal", sheets[0].Item2)])));
        var places = Book("places.xlsx", [("Notes", "Lab,2024"), ("Where", "position,distance_m\nhall,3.5")]);
        Assert.Equal([new("hall", 3.5, null, null)], PlacesFile.Read(places, new InputFiles(), new Notes()));
        var small = File.ReadAllBytes(Book("small.xlsx", sheets[..2]));
        Damage.Survives(small, bytes => ScanFile.Read(scratch.Write("d.xlsx", bytes)), cases: 30);
    }

    [Fact]
    public void ACitifileMayHoldAWholeScan()
    {
        var text =
            "CITIFILE A.01.01\nNAME scan\nVAR Angle MAG 36\nVAR Freq MAG 26\nDATA S21 RI\nSEG_LIST_BEGIN\nSEG 0 350 36\nSEG_LIST_END\n"
            + $"VAR_LIST_BEGIN\n{Rows("{hz}", 0)}VAR_LIST_END\n{LongText("BEGIN", "{re},{im}")}END\n";
        AssertIsThePath(ScanFile.Read(scratch.Write("s.cti", text)));
        Damage.Survives(Encoding.ASCII.GetBytes(text), bytes => ScanFile.Read(scratch.Write("s.cti", bytes)), cases: 60);
    }

    private static string Refusal(string path, ScanFileOptions? options = null) =>
        Assert.Throws<InvalidInputException>(() => ScanFile.Read(path, options)).Message;

    private static string Fill(string text, int angle, int point)
    {
        var h = Response(angle, Band[point]);
        double Value(string name) =>
            name switch
            {
                "az" => angle,
                "count" => (angle / 10) + 1,
                "n" => point + 1,
                "hz" => Math.Round(Band[point] * 1e9),
                "ghz" => Band[point],
                "re" => h.Real,
                "im" => h.Imaginary,
                "mag" => h.Magnitude,
                "power" => h.Magnitude * h.Magnitude,
                "db" => 20 * Math.Log10(h.Magnitude),
                "loss" => -20 * Math.Log10(h.Magnitude),
                _ => double.RadiansToDegrees(h.Phase),
            };

        var parts = text.Split('{', '}').Select((part, i) => i % 2 == 0 ? part : Value(part).ToString(CultureInfo.InvariantCulture));
        return string.Concat(parts).Replace("+-", "-");
    }

    private static string Rows(string row, int angle) => string.Concat(Band.Select((_, point) => $"{Fill(row, angle, point)}\n"));

    private static string LongText(string header, string row) => $"{header}\n{string.Concat(Angles.Select(angle => Rows(row, angle)))}";

    private static string WideText(string header, string row)
    {
        static string Line(string text, int point) =>
            string.Concat(text.Split('[', ']').SelectMany((part, i) => (i % 2 == 0 ? [0] : Angles).Select(az => Fill(part, az, point))));

        return string.Join('\n', Band.Select((_, point) => Line(row, point)).Prepend(Line(header, 0)));
    }

    private string Sweeps(string header, string row, string end = "")
    {
        Array.ForEach(Angles, angle => scratch.Write($"sweeps/az_{angle}.dat", $"{header}\n{Rows(row, angle)}{end}"));
        return scratch["sweeps"];
    }

    /// <summary>The least that the Office Open XML format asks of a workbook.</summary>
    private string Book(string name, List<(string Name, string Csv)> sheets) => Book(scratch, name, sheets);

    internal static string Book(ScratchFolder scratch, string name, List<(string Name, string Csv)> sheets)
    {
        const string Main = "xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'";
        const string Links = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        static string Cell(string text) =>
            Table.LooksNumeric(text) ? $"<c><v>{text}</v></c>" : $"<c t='inlineStr'><is><t>{text}</t></is></c>";
        static string Row(string line) => $"<row>{string.Concat(line.Split(',').Select(Cell))}</row>";

        using var archive = ZipFile.Open(scratch[name], ZipArchiveMode.Create);
        void Add(string entry, string start, IEnumerable<string> items, string end)
        {
            using var writer = new StreamWriter(archive.CreateEntry(entry).Open());
            writer.Write(start + string.Concat(items) + end);
        }

        var listed = sheets.Select((sheet, i) => $"<sheet name='{sheet.Name}' sheetId='{i + 1}' r:id='r{i}'/>");
        Add("xl/workbook.xml", $"<workbook {Main} xmlns:r='{Links}'><sheets>", listed, "</sheets></workbook>");
        Add(
            "xl/_rels/workbook.xml.rels",
            "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>",
            sheets.Select((_, i) => $"<Relationship Id='r{i}' Type='{Links}/worksheet' Target='worksheets/{i}.xml'/>"),
            "</Relationships>"
        );
        foreach (var (i, sheet) in sheets.Index())
        {
            Add($"xl/worksheets/{i}.xml", $"<worksheet {Main}><sheetData>", sheet.Csv.Split('\n').Select(Row), "</sheetData></worksheet>");
        }

        return scratch[name];
    }
}
