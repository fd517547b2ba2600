using System.CommandLine;
using System.CommandLine.Parsing;
using System.Runtime.InteropServices;
using Waveplan.Core;

namespace Waveplan.Cli;

/// <summary>Runs one command, and turns whatever goes wrong into words and an exit status.</summary>
internal static class CommandRunner
{
    public static async Task<int> RunAsync(RootCommand root, string[] args)
    {
        using var interrupted = new CancellationTokenSource();
        using var onInterrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Interrupt);
        using var onTerminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Interrupt);
        try
        {
            HelpEpilogue.Install(root);
            var parsed = root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
            if (UsageErrors(parsed) is [_, ..] errors)
            {
                errors.ForEach(Terminal.Error);
                Terminal.Say($"See \"{PathOf(parsed.CommandResult)} --help\".");
                return ExitStatus.BadInput;
            }

            return await parsed.InvokeAsync(
                new InvocationConfiguration { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null }, interrupted.Token);
        }
        catch (InvalidInputException invalid)
        {
            Terminal.Errors(invalid.Errors);
            return ExitStatus.BadInput;
        }
        catch (Exception failure)
        {
            Terminal.Error(failure is OperationCanceledException && interrupted.IsCancellationRequested ? "interrupted." : failure.Message);
            return ExitStatus.Failed;
        }

        // The first signal asks the command to finish with what it has. A second one ends the process.
        void Interrupt(PosixSignalContext signal)
        {
            signal.Cancel = !interrupted.IsCancellationRequested;
            interrupted.Cancel();
        }
    }

    private static List<string> UsageErrors(ParseResult parsed)
    {
        var commands = parsed.CommandResult.Command.Subcommands.Select(command => command.Name).ToList();
        if (commands.Count > 0 && parsed.Errors.Count > 0 && parsed.UnmatchedTokens is [[not '-', ..] typed, ..])
        {
            return [$"unknown command \"{typed}\".{Spelling.Suggest(typed, commands)}"];
        }

        // A list of files would swallow a misspelt option as one more file.
        var known = parsed.CommandResult.Command.Options.Select(option => option.Name).ToList();
        var misspelt = parsed.CommandResult.Children.OfType<ArgumentResult>().SelectMany(argument => argument.Tokens)
            .Select(token => token.Value).Concat(parsed.UnmatchedTokens).Where(word => word is ['-', _, ..] && !File.Exists(word))
            .Select(word => $"unknown option \"{word}\".{Spelling.Suggest(word, known)}").ToList();
        return misspelt.Count > 0 && !parsed.Tokens.Any(token => token.Type == TokenType.DoubleDash) ? misspelt
            : [.. parsed.Errors.Select(error => error.Message)];
    }

    private static string PathOf(CommandResult command) =>
        command.Parent is CommandResult parent ? $"{PathOf(parent)} {command.Command.Name}" : "waveplan";
}
