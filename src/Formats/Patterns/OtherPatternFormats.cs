using System.Text.RegularExpressions;

namespace Hornscan.Formats;

/// <summary>Names the formats that patterns come in but that are not read.</summary>
internal static class OtherPatternFormats
{
    private const string Export = "Export the cut in which the horn turns as a table with the columns angle_deg and gain_db.";

    /// <summary>A signature is for a format whose extension says little.</summary>
    private static readonly (string Name, string Extensions, string? Signature, string Remedy)[] Formats =
    [
        ("a GRASP cut or grid", ".cut .grd", "^Field data in (cuts|grid)", Export),
        ("a spherical wave expansion", ".sph .swe", null, Export),
        ("a CST project or result", ".cst .ffm .fme .ffp", null, "In CST, export the farfield as ASCII or as a source (.ffs)."),
        ("an HFSS project", ".aedt .aedtz .hfss", null, "In HFSS, export the far field as .ffd, or a report of its gain as CSV."),
        ("a FEKO model or result", ".cfx .fek .bof .pfs .efe .hfe", null, "In FEKO, export the far field as .ffe."),
        ("an MVG (Satimo) measurement", ".trx", @"\ATRXV\d", Export),
        ("an NSI measurement", ".nsi", null, Export),
        ("a Remcom UAN pattern", ".uan", @"\Abegin_<parameters>", Export),
        ("an NSMA (TIA-804) pattern", ".adf .nsma", @"^(REVNUM|PATCUT):", Export),
        ("a NEC model or listing", ".nec", "NUMERICAL ELECTROMAGNETICS CODE|- RADIATION PATTERNS -", Export),
        ("a Planet archive", ".pafx .paf", null, "Export it as MSI."),
        ("a planning tool's pattern", ".ant .pat .apa .apb", null, $"Export it as MSI. Or: {Export}"),
        ("a Touchstone file", ".s1p .s2p .s3p .s4p .ts", null, $"It holds one direction. {Export}"),
        ("JSON or XML", ".json .xml", @"\A\s*(\{\s*""|<\?xml)", Export),
        ("a MATLAB figure", ".fig", null, "Save its curve as the vectors angle_deg and gain_db in a .mat file."),
        ("a Python pickle", ".pkl .pickle", null, "Save the vectors angle_deg and gain_db with numpy.savez."),
        ("a picture or a document", ".pdf .png .jpg .jpeg .svg", @"\A(%PDF|.PNG)", $"Digitize its curve. {Export}"),
    ];

    /// <summary>For a file that could not be read; null if it is in no format that is known.</summary>
    public static InvalidInputException? Error(string path, InvalidInputException failure)
    {
        var head = TextDecoder.Glance(InputFiles.Head(path, 4096));
        var extension = Path.GetExtension(path).ToLowerInvariant();
        var (name, _, _, remedy) = Array.Find(Formats, format =>
            format.Extensions.Split(' ').Contains(extension)
            || (format.Signature is not null && Regex.IsMatch(head, format.Signature, RegexOptions.Multiline))
        );

        // These extensions are also given to plain tables.
        var asTable = extension is ".ant" or ".pat" ? $" If it is a plain table: {failure.Message}" : "";
        return name is null ? null : InputFiles.Error(path, $"this is {name}, which is not read. {remedy}{asTable}", failure);
    }
}
