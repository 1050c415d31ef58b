using System.Text;
using Hornscan.Evaluation;

namespace Hornscan.Formats.Tests;

public sealed class PlacesTests : IDisposable
{
    private const string Plain = "position,distance_m,los\nhall 1,3.5,1\n007,12,0\n";

    private readonly ScratchFolder scratch = new();
    private readonly Notes notes = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(Plain)]
    [InlineData("#,position,distance_m,Line of sight (yes/no)\n1,hall 1,3.5,yes\n2,007,12,no\n")]
    [InlineData("hall 1,3.5,yes\n007,12,no")]
    [InlineData("Positions; distances\nMeasured 2024\n\nLoS;Distance (m);Position\nTRUE;3,5;hall 1\n;;\nFALSE;12;007\n")]
    [InlineData("position\tdistance\tnlos\n\t[cm]\nhall 1\t350\t0\n007\t1200\t1\n")]
    [InlineData("file,Distance in metres,condition,notes\nhall 1,3.5,LOS,\"door, open\"\n# moved\n007,12,NLOS\n")]
    [InlineData("position,distance,los\nhall 1,3.5 m,1\nposition,distance,los\n007,12000mm,0\n")]
    public void ATableIsReadHoweverItIsWritten(string text) =>
        Assert.Equal([new("hall 1", 3.5, true, null), new("007", 12, false, null)], Read(text));

    [Theory]
    [InlineData("position,distance_m\na,3,5\n", "line 2: it has 3 values")]
    [InlineData("position,distance_m\na,3\nb,0\n", "line 3: '0'")]
    [InlineData("position,distance_m\na,3\na,4\n", "line 3: a has another row")]
    [InlineData("position,distance_m\n,3\n", "line 2: the position has no name")]
    [InlineData("position,distance_m,los\na,3,partly\n", "line 2: 'partly'")]
    [InlineData("position,distance_m,los_blocked\na,3,1\n", "under 'los_blocked'")]
    [InlineData("position,distance (yd)\na,3\n", "no unit that is known")]
    [InlineData("position;distance_mm\na;3,500\n", "thousands mark")]
    [InlineData("position,distance_2d_m,distance_3d_m\na,3,4\n", "more than one column is a distance")]
    [InlineData("position,distance_m,frequency\na,3,28\n", "frequency_ghz")]
    [InlineData("x,y,z\n1,2,3\n", "position,distance_m,los")]
    public void WhatIsUnclearIsRefused(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<InvalidInputException>(() => Read(text)).Message);

    [Fact]
    public void NamesMatchAsPeopleAndSpreadsheetsChangeThemAndTheRestAreNamed()
    {
        var rows = Read("position,distance_m,los\n7,1,1\nHall.mat,2,\nb,,1\nghost,4,0\n10,5,0\n");
        var places = PlaceNames.Match("p.csv", rows, ["007", "hall", "b", "stray", "100", "10"], notes);
        Assert.Equal([1, 2, null, null, null, 5], places.Select(place => place?.DistanceM));
        Assert.Equal(["b, stray, 100.", "ghost.", "hall."], notes.Warnings.Select(warning => warning.Split(": ")[1]));
        Assert.Contains("x, y", Assert.Throws<InvalidInputException>(() => PlaceNames.Match("p.csv", rows, ["x", "y"], notes)).Message);
        Assert.Throws<InvalidInputException>(() => PlaceNames.Match("p.csv", rows, ["7", "7"], notes));
    }

    [Theory]
    [InlineData("pos1 pos2 pos12", "1 02 12")]
    [InlineData("pos11_scan pos12_scan pos13_scan", "11 12 13")]
    [InlineData("pos_lab pos_lobby pos_lift", "lab lobby lift")]
    public void ARowMayLeaveOutWhatAllNamesShare(string positions, string names)
    {
        var rows = Read($"position,distance_m\n{string.Concat(names.Split(' ').Select((name, i) => $"{name},{i + 1}\n").Reverse())}");
        Assert.Equal([1, 2, 3], PlaceNames.Match("p.csv", rows, [.. positions.Split(' ')], notes).Select(place => place?.DistanceM));
        Assert.Contains("is taken for pos", Assert.Single(notes.Assumptions));
        Assert.Throws<InvalidInputException>(() => PlaceNames.Match("p.csv", rows, ["pos101", "pos102"], notes));
    }

    [Fact]
    public void DamageGivesOnlyInputErrors() =>
        Damage.Survives(Encoding.UTF8.GetBytes(Plain), bytes => PlacesFile.Read(scratch.Write("p.csv", bytes), new InputFiles(), notes));

    private List<Place> Read(string text) => PlacesFile.Read(scratch.Write("positions.csv", text), new InputFiles(), notes);
}
