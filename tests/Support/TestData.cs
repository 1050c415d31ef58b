namespace Hornscan.Tests;

/// <summary>Finds the files that tests read.</summary>
internal static class TestData
{
    /// <summary>A file of the outside test data. Skips the test where <c>HORNSCAN_TEST_DATA</c> is not set.</summary>
    public static string Shared(string relativePath)
    {
        var folder = Environment.GetEnvironmentVariable("HORNSCAN_TEST_DATA");
        Assert.SkipWhen(string.IsNullOrEmpty(folder), "HORNSCAN_TEST_DATA is not set.");

        // The runner starts tests in their output folder, so a relative setting is taken from the checkout.
        return Path.GetFullPath(Path.Combine(folder!, relativePath), Repository("."));
    }

    /// <summary>A file of this checkout.</summary>
    public static string Repository(string relativePath)
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "Pipeline.sln")))
        {
            folder = folder.Parent ?? throw new DirectoryNotFoundException("The tests run outside a checkout.");
        }

        return Path.GetFullPath(relativePath, folder.FullName);
    }
}
