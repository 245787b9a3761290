using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.Model.Units;

namespace FormulaGen.Compiler.FrontEnd.Typesetting;

/// <summary>Names, numbers, units and plain text as LaTeX. Nothing in them can become a command.</summary>
public static class LatexText
{
    private static readonly (string Name, string Letters)[] _greek =
    [
        .. (
            "alpha α,beta β,gamma γ,delta δ,varepsilon ε,epsilon ϵ,zeta ζ,eta η,theta θ,vartheta ϑ,iota ι,"
            + "kappa κ,lambda λ,mu μµ,nu ν,xi ξ,pi π,rho ρ,sigma σ,tau τ,upsilon υ,"
            + "varphi φ,phi ϕ,chi χ,psi ψ,omega ω,Gamma Γ,Delta Δ,Theta Θ,Lambda Λ,Xi Ξ,Pi Π,Sigma Σ,Upsilon Υ,"
            + "Phi Φ,Psi Ψ,Omega Ω"
        )
            .Split(',')
            .Select(entry => (entry.Split(' ')[0], entry.Split(' ')[1])),
    ];

    /// <summary>What follows an underscore, and digits at the end, are a subscript.</summary>
    public static string Name(string name)
    {
        var parts = name.Split('_');
        var stem = parts[0].TrimEnd([.. "0123456789"]);
        if (name.Contains('.') || stem.Length == 0 || parts.Contains(""))
        {
            return Word(name);
        }

        var indexes = parts
            .Skip(1)
            .Prepend(parts[0].Substring(stem.Length))
            .Where(index => index.Length > 0)
            .Select(Letters)
            .ToList();
        return Letters(stem) + (indexes.Count == 0 ? "" : $"_{{{string.Join(",", indexes)}}}");
    }

    /// <summary>Upright, and as it is.</summary>
    public static string Word(string word) => word.All(IsAscii) ? $@"\mathrm{{{word}}}" : Plain(word);

    public static string Plain(string text) =>
        $@"\text{{{string.Concat(Prose.OneLine(text).Select(c => c switch
        {
            '_' or '{' or '}' or '#' or '$' or '%' or '&' => @"\" + c,
            '\\' => @"\textbackslash{}",
            '^' => @"\textasciicircum{}",
            '~' => @"\textasciitilde{}",
            _ => c.ToString(),
        }))}}}";

    /// <summary>A number keeps the digits that it was written with.</summary>
    public static string Number(string digits)
    {
        var parts = digits.Split('e', 'E');
        var mantissa = (parts[0][0] == '.' ? "0" : "") + parts[0].TrimEnd('.');
        var power =
            parts.Length > 1 && Numbers.TryParse(parts[1], out var exponent)
                ? $"10^{{{Numbers.Exact(exponent)}}}"
                : null;
        return power is null ? mantissa
            : mantissa == "1" ? power
            : $@"{mantissa} \times {power}";
    }

    public static string Of(Unit unit) =>
        unit.Parts.Count == 0
            ? "1"
            : string.Join(
                @"\,",
                unit.Parts.Select(part =>
                    Symbol(part.Unit.Symbol) + (part.Power == 1 ? "" : $"^{{{Numbers.Rounded(part.Power, 6)}}}")
                )
            );

    private static string Symbol(string symbol) =>
        symbol[0] == '°' ? $@"{{{{}}^{{\circ}}{Word(symbol.Substring(1))}}}"
        : Greek(symbol[0]) is { } prefix ? prefix + (symbol.Length > 1 ? Word(symbol.Substring(1)) : "")
        : Word(symbol);

    private static bool IsAscii(char c) => c < 128 && char.IsLetterOrDigit(c);

    private static string? Greek(char letter) =>
        Array.Find(_greek, entry => entry.Letters.Contains(letter)).Name is { } name ? @"\" + name : null;

    private static string Letters(string word) =>
        word is "eps" or "epsilon" ? @"\varepsilon"
        : Array.Exists(_greek, entry => entry.Name == word) ? @"\" + word
        : word.All(char.IsDigit) || (word.Length == 1 && IsAscii(word[0])) ? word
        : word.Length <= 2 && word.All(c => IsAscii(c) || Greek(c) is not null) && !word.All(IsAscii)
            ? string.Join(" ", word.Select(c => Greek(c) ?? c.ToString()))
        : Word(word);
}
