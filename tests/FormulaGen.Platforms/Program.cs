using System.Runtime.InteropServices;
using FormulaGen.Platforms;

Console.WriteLine($"{RuntimeInformation.FrameworkDescription}, {RuntimeInformation.ProcessArchitecture}");
if (args.Contains("race"))
{
    Race.Run();
    return 0;
}

var tally = new Tally();
CatalogueChecks.Run(tally);
FormulaChecks.Run(tally);
Console.WriteLine($"{tally.Checks} checks, {tally.Failures} failed");
return tally.Failures == 0 && tally.Checks > 0 ? 0 : 1;
