using CsCheck;

namespace Hornscan.Tests;

/// <summary>Checks a property on a fixed series of random cases, so that a failure comes back on every run.</summary>
internal static class Property
{
    public static void Holds(int cases, Action<Random> check)
    {
        var source = new PCG(1, 2025);
        foreach (var seed in Enumerable.Range(0, cases).Select(_ => Gen.Int.Positive.Generate(source, null, out var _)))
        {
            try
            {
                check(new(seed));
            }
            catch (Exception failure)
            {
                throw new CsCheckException($"The case with seed {seed} failed: {failure.Message}", failure);
            }
        }
    }
}
