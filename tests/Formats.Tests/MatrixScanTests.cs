using static Hornscan.Formats.Tests.OnePath;

namespace Hornscan.Formats.Tests;

public sealed class MatrixScanTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void MatricesFromSciPyAndH5pyAreRead()
    {
        var python = Tools.SciPy();
        Tools
            .Start(
                python,
                [
                    "-c",
                    """
                    import os, numpy as np, scipy.io, h5py
                    az, f = np.arange(36) * 10, np.linspace(28e9, 29e9, 101)
                    H = 1e-3 * np.exp(22.8126 * (np.cos(np.radians(33 - az)) - 1))[:, None] * np.exp(-2j * np.pi * f * 20.2e-9)
                    scipy.io.savemat("plain.mat", {"H": H, "angle_deg": az, "freq": f, "note": "text"})
                    scipy.io.savemat("packed.mat", {"data": {"S21": H.T.astype("c8"), "az": az, "f_GHz": f / 1e9}}, do_compression=True)
                    np.savez_compressed("parts.npz", mag_db=20 * np.log10(abs(H)), phase_rad=np.angle(H), angles=az, frequency_hz=f)
                    np.save("rows.npy", H); np.save("columns.npy", H.T); np.save("big.npy", H.T.astype(">c8", order="C"))
                    for name, order in (("little.h5", "<"), ("big.h5", ">")):
                        with h5py.File(name, "w") as h5:
                            h5.create_dataset("scan/H", data=H.astype(order + "c16"), compression="gzip", shuffle=True)
                            h5["scan/azimuth_deg"], h5["scan/frequency_hz"] = az.astype(order + "i4"), f.astype(order + "f8")
                    with h5py.File("v73.mat", "w", userblock_size=512) as h5:
                        h5["H"] = np.ascontiguousarray(H.T).view([("real", "f8"), ("imag", "f8")])
                        h5["az"], h5["f"] = az[:, None] * 1.0, f[None, :]
                        for name in h5: h5[name].attrs["MATLAB_class"] = np.bytes_("double")
                    with open("v73.mat", "r+b") as file: file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\x00\x02IM")
                    tau = np.arange(101) / 101 / 1e7
                    scipy.io.savemat("cir.mat", {"cir": np.fft.ifft(H), "angle_deg": az, "delay_ns": tau * 1e9})
                    scipy.io.savemat("baseband.mat", {"cir": np.fft.ifft(np.fft.ifftshift(H, axes=1)).T, "angle_deg": az, "tau": tau})
                    scipy.io.savemat("padp.mat", {"padp_db": 20 * np.log10(abs(np.fft.ifft(H))), "angle_deg": az, "delay_ns": tau * 1e9})
                    np.save("square.npy", H[:, :36])
                    scipy.io.savemat("unnamed.mat", {"h": np.fft.ifft(H), "az": az, "f": f})
                    scipy.io.savemat("sweeps.mat", {"X": H, "az": az, "tau": tau})
                    np.savez("mesh.npz", loss_db=-20 * np.log10(abs(H)), ang=np.angle(H), **dict(zip(["F", "AZ"], np.meshgrid(f, az))))
                    np.savez("keys.npz", freq=f, **{f"az_{a}": h for a, h in zip(az, H)})
                    np.savez("places.npz", H=np.stack([H, H / 10], 1), az=az, f=f, position=[4, 7])
                    np.save("pairs.npy", np.stack([H.real, H.imag], -1))
                    np.savez("networks.npz", s=H[:, :, None, None] * [[3, 2], [1, 4]], az=az, f=f)
                    os.mkdir("each")
                    for a, h in zip(az, H): scipy.io.savemat(f"each/az_{a}.mat", {"S21": h, "freq": f, "power": 10})
                    with h5py.File("structs.mat", "w", userblock_size=512) as h5:
                        def kept(name, value):
                            h5[f"#refs#/{name}"] = value
                            h5[f"#refs#/{name}"].attrs["MATLAB_class"] = np.bytes_("double")
                            return [h5[f"#refs#/{name}"].ref]
                        for name, values in dict(az=az * 1.0, f=[f] * 36, S21=H.view([("real", "f8"), ("imag", "f8")])).items():
                            cells = [kept(name + str(i), [value]) for i, value in enumerate(values)]
                            h5.create_dataset(f"m/{name}", data=cells, dtype=h5py.ref_dtype)
                    """,
                ],
                scratch.Root
            )
            .Finish()
            .Succeeded();
        Assert.All("plain.mat packed.mat parts.npz little.h5 big.h5 v73.mat cir.mat baseband.mat".Split(' '), name =>
            AssertIsThePath(ScanFile.Read(scratch[name]))
        );
        Assert.All("rows.npy columns.npy big.npy".Split(' '), name => AssertIsThePath(ScanFile.Read(scratch[name], Axes)));
        Assert.All("mesh.npz keys.npz networks.npz structs.mat each".Split(' '), name => AssertIsThePath(ScanFile.Read(scratch[name])));
        Assert.Contains("--columns re,im ", Refusal("pairs.npy"));
        AssertIsThePath(ScanFile.Read(scratch["pairs.npy"], Axes with { Columns = ["re", "im"] }));

        // The values contradict the only axis.
        Assert.Contains("Say which: --axes angle,delay", Refusal("unnamed.mat"));
        Assert.Contains("Say which: --axes angle,frequency", Refusal("sweeps.mat"));
        AssertIsThePath(ScanFile.Read(scratch["unnamed.mat"], new() { Axes = ["angle", "delay"] }));

        Assert.Contains("--axes angle,position,frequency", Refusal("places.npz"));
        var places = new ScanFolders(scratch["places.npz"], new() { Axes = ["angle", "position", "frequency"] }, []).Positions(new());
        Assert.Equal(["4", "7"], places.Select(place => place.Name));
        AssertIsThePath(places[1].Read(new(), new()), gainDb: -80);

        // The path lies 0.402 of a bin past the grid, where sinc² is −2.45 dB.
        AssertIsThePath(ScanFile.Read(scratch["padp.mat"]), 20 / 1.01, -62.45);
        Assert.Contains("square", Assert.Throws<InvalidInputException>(() => ScanFile.Read(scratch["square.npy"], Axes)).Message);
        AssertIsThePath(ScanFile.Read(scratch["square.npy"], Axes with { Band = (28e9, 28.35e9), RowsAreDirections = true }));
        foreach (var name in "plain.mat packed.mat parts.npz little.h5 rows.npy".Split(' '))
        {
            Damage.Survives(
                File.ReadAllBytes(scratch[name]),
                bytes => ScanFile.Read(scratch.Write($"damaged-{name}", bytes), Axes),
                cases: 60
            );
        }
    }

    [Fact]
    public void MatricesFromOctaveAreRead()
    {
        Tools
            .Start(
                "octave-cli",
                [
                    "--no-history",
                    "--norc",
                    "--eval",
                    """
                    az = 0:10:350; f = linspace(28e9, 29e9, 101);
                    H = 1e-3 * exp(22.8126 * (cosd(33 - az') - 1)) * exp(-2j * pi * f * 20.2e-9);
                    raw = {H(1, :), H(2, :)}; angles = num2cell(az + 5);
                    save -v6 six.mat H az f raw angles
                    save -hdf5 rows.h5 H az f
                    for i = 1:36
                      m(i) = struct('angle', az(i), 'freq', f, 'S21', H(i, :), 'note', 'text');
                      c{i} = H(i, :); s{i} = m(i); t{i} = [f; real(H(i, :)); imag(H(i, :))]';
                      pairs(i, :) = {az(i), H(i, :)};
                      n(i) = struct('az', az(i), 'f', f, 'S', 0.1i * ones(2, 2, 101)); n(i).S(2, 1, :) = H(i, :);
                    end
                    save -v7 pairs.mat pairs f
                    save -v7 networks.mat n
                    save -v7 structs.mat m
                    save -hdf5 structs.h5 m
                    save -v6 cells.mat c az f
                    save -v7 nested.mat s
                    save -v7 tables.mat t az
                    c{5} = c{5}(1:30);
                    save -v7 ragged.mat c az f
                    H = H.';
                    save -v7 seven.mat H az f
                    save -hdf5 columns.h5 H az f
                    """,
                ],
                scratch.Root
            )
            .Finish()
            .Succeeded();
        Assert.All("six.mat seven.mat rows.h5 columns.h5".Split(' '), name => AssertIsThePath(ScanFile.Read(scratch[name])));
        Assert.All("structs.mat structs.h5 cells.mat nested.mat".Split(' '), name => AssertIsThePath(ScanFile.Read(scratch[name])));
        AssertIsThePath(ScanFile.Read(scratch["tables.mat"], new() { Columns = ["frequency_hz", "re", "im"] }));
        AssertIsThePath(ScanFile.Read(scratch["networks.mat"]));
        Assert.Contains("--angles 0:10:350", Refusal("pairs.mat"));
        AssertIsThePath(ScanFile.Read(scratch["pairs.mat"], new() { Angles = Axes.Angles }));
        Assert.Contains("'c{5}' has 30 values", Refusal("ragged.mat"));
        Damage.Survives(File.ReadAllBytes(scratch["cells.mat"]), bytes => ScanFile.Read(scratch.Write("damaged.mat", bytes)), cases: 40);
    }

    private string Refusal(string name) => Assert.Throws<InvalidInputException>(() => ScanFile.Read(scratch[name])).Message;
}
