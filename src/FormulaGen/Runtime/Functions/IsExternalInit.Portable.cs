namespace System.Runtime.CompilerServices;

/// <summary>C# needs this type for init accessors, and .NET Standard 2.0 lacks it.</summary>
internal static class IsExternalInit;
