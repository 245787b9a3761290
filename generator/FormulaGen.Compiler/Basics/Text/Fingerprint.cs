using System.Security.Cryptography;
using System.Text;

namespace FormulaGen.Compiler.Basics.Text;

/// <summary>
/// A digest that stands in for content in cache keys and file names. It is the same in every process.
/// </summary>
public static class Fingerprint
{
    public static string Of(IEnumerable<string?> parts)
    {
        var text = new StringBuilder();
        foreach (var part in parts)
        {
            text.Append(Numbers.Whole(part?.Length ?? -1)).Append(':').Append(part);
        }

        using var sha = SHA256.Create();
        return BitConverter.ToString(sha.ComputeHash(Encoding.UTF8.GetBytes(text.ToString())), 0, 16).Replace("-", "");
    }
}
