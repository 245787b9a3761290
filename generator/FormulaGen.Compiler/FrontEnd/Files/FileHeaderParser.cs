using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.FrontEnd.Declarations;
using FormulaGen.Compiler.FrontEnd.Syntax;
using FormulaGen.Compiler.Model.Graphs;

namespace FormulaGen.Compiler.FrontEnd.Files;

/// <summary>Reads the parameters and the results of a formula in a file.</summary>
internal sealed class FileHeaderParser(FileTokens tokens)
{
    // C# keeps these for the members of a tuple.
    private static readonly string[] _tupleMembers =
    [
        "CompareTo",
        "Deconstruct",
        "Equals",
        "GetHashCode",
        "Rest",
        "ToString",
    ];

    public List<Parameter> Parameters { get; } = [];

    public List<NamedType> NamedTypes { get; } = [];

    public List<Result> Results { get; } = [];

    public List<string?> ResultUnits { get; } = [];

    public void ParseParameters()
    {
        tokens.Expect(TokenKind.OpenParen, "'(' and the parameters");
        while (Parameters.Count == 0 ? tokens.Current.Kind != TokenKind.CloseParen : tokens.TryTake(TokenKind.Comma))
        {
            var summary = tokens.Summary;
            var first = tokens.Current.Extent;
            var type = AtType() ? TakeType() : null;
            var written = first.Through(tokens.Previous.Extent);
            var mayBeNull = type is not null && !IsBuiltIn(type) && tokens.TryTake(TokenKind.Question);
            var name = tokens.Expect(TokenKind.Name, "the name of a parameter");
            CheckIsNew(name, "parameter", Parameters.Select(parameter => parameter.Name).ToList());
            var parameter = new Parameter(name.Text, Summary: summary)
            {
                Role = type switch
                {
                    null => Role.Input,
                    "bool" => Role.Truth,
                    _ => IsBuiltIn(type) ? Role.Whole : Role.Opaque,
                },
                IsNumber = type is null || IsBuiltIn(type),
                IsRequired = type is not null && !IsBuiltIn(type) && !mayBeNull,
                Type = type ?? "double",
                Unit = tokens.TryTakeUnit()?.Text,
            };
            NamedTypes.AddRange(parameter.IsNumber ? [] : [new(Parameters.Count, written, null)]);
            if (tokens.TryTake(TokenKind.Assign))
            {
                parameter = WithDefault(parameter);
                parameter = parameter with { Unit = parameter.Unit ?? tokens.TryTakeUnit()?.Text };
            }
            else if (Parameters.Exists(earlier => earlier.Default is not null || earlier.DefaultCode is not null))
            {
                throw new FormulaException(
                    ErrorCode.Syntax,
                    $"'{name.Text}' follows a parameter with a default, so it needs one too. Give it one, or move "
                        + "it forward.",
                    name.Extent
                );
            }

            Parameters.Add(parameter);
        }

        tokens.Expect(TokenKind.CloseParen, "',' or ')'");
    }

    public void ParseResults()
    {
        if (!tokens.TryTake(TokenKind.Minus))
        {
            return;
        }

        tokens.Expect(TokenKind.Greater, "'->' and the results, as in '-> (radius, angle)'");
        if (tokens.TryTakeUnit() is { } unit)
        {
            ResultUnits.Add(unit.Text);
            return;
        }

        var open = tokens.Expect(
            TokenKind.OpenParen,
            "a unit or the results in brackets, as in '-> [m]' or '-> (radius, angle)'"
        );
        var names = new List<string>();
        do
        {
            var name = tokens.Expect(TokenKind.Name, "the name of a result");
            CheckIsNew(name, "result", names);
            var isItem =
                name.Text.Length > 4
                && name.Text.StartsWith("Item", StringComparison.Ordinal)
                && name.Text.Skip(4).All(char.IsDigit);
            if (_tupleMembers.Contains(name.Text) || (isItem && name.Text != "Item" + Numbers.Whole(names.Count + 1)))
            {
                throw new FormulaException(
                    ErrorCode.NameTaken,
                    $"C# does not allow '{name.Text}' here in a tuple. Rename the result.",
                    name.Extent
                );
            }

            names.Add(name.Text);
            ResultUnits.Add(tokens.TryTakeUnit()?.Text);
        } while (tokens.TryTake(TokenKind.Comma));

        var close = tokens.Expect(TokenKind.CloseParen, "',' or ')'");
        Results.AddRange(
            names.Count > 1
                ? names.Select(name => new Result(name))
                : throw new FormulaException(
                    ErrorCode.Syntax,
                    ResultUnits[0] is { } only
                        ? $"One result needs no name. Write [{only}]."
                        : "One result needs no name. Remove this, with its '->'.",
                    open.Extent.Through(close.Extent)
                )
        );
    }

    private static void CheckIsNew(Token name, string what, List<string> earlier)
    {
        if (earlier.Contains(name.Text))
        {
            throw new FormulaException(
                ErrorCode.DefinedTwice,
                $"There is already a {what} '{name.Text}'. Rename one of them.",
                name.Extent
            );
        }

        if (earlier.Count == Limits.Parameters)
        {
            throw Limits.Exceeded($"The number of {what}s", Limits.Parameters, "Split the formula.", name.Extent);
        }
    }

    private static bool IsBuiltIn(string type) => type is "bool" or "int" or "long";

    private bool AtType() =>
        tokens.Current.Kind == TokenKind.Name
        && tokens.Peek(1).Kind is TokenKind.Name or TokenKind.Dot or TokenKind.Question;

    private string TakeType() =>
        tokens.Current.Text is "double" or "float"
            ? throw new FormulaException(
                ErrorCode.Syntax,
                "A parameter is a double unless it has another type. Write only its name.",
                tokens.Current.Extent
            )
            : TakeDotted("the name of a type");

    private string TakeDotted(string expected)
    {
        var name = tokens.Expect(TokenKind.Name, expected).Text;
        while (tokens.TryTake(TokenKind.Dot))
        {
            name += "." + tokens.Expect(TokenKind.Name, expected).Text;
        }

        return name;
    }

    private Parameter WithDefault(Parameter parameter)
    {
        var first = tokens.Current;
        if (parameter.Role == Role.Opaque)
        {
            var name = TakeDotted("a member of the enum, or null");
            var last = NamedTypes.Count - 1;
            NamedTypes[last] = NamedTypes[last] with { Default = first.Extent.Through(tokens.Previous.Extent) };
            return parameter with { DefaultCode = name, IsRequired = false };
        }

        if (parameter.Role == Role.Truth)
        {
            return first.Is("true") || first.Is("false")
                ? parameter with
                {
                    Default = first.Is("true") ? 1 : 0,
                    DefaultCode = tokens.Take().Text,
                }
                : throw tokens.Unexpected("true or false");
        }

        var value = (tokens.TryTake(TokenKind.Minus) ? -1 : 1) * tokens.TakeNumber("a plain number");
        if (parameter.Role == Role.Input)
        {
            return parameter with { Default = value };
        }

        return value % 1 == 0 && Math.Abs(value) <= (parameter.Type == "int" ? int.MaxValue : 1L << 53)
            ? parameter with
            {
                Default = value + 0.0,
                DefaultCode = Numbers.Whole((long)value),
            }
            : throw new FormulaException(
                ErrorCode.Syntax,
                $"The default of '{parameter.Name}' must be a whole number that fits its type.",
                first.Extent.Through(tokens.Previous.Extent)
            );
    }
}
