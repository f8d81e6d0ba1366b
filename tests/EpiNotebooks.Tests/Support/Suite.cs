using System.Collections.Concurrent;
using System.Reflection;
using Xunit.Abstractions;
using Xunit.Sdk;

[assembly: TestFramework("EpiNotebooks.Tests.Suite", "EpiNotebooks.Tests")]

namespace EpiNotebooks.Tests;

/// <summary>Runs the tests as xUnit does, and then disposes of what they shared.</summary>
public sealed class Suite(IMessageSink diagnostics) : XunitTestFramework(diagnostics)
{
    private static readonly ConcurrentStack<IAsyncDisposable> Shared = new();

    internal static void DisposeAtTheEnd(IAsyncDisposable shared) => Shared.Push(shared);

    protected override ITestFrameworkExecutor CreateExecutor(AssemblyName assemblyName) =>
        new Executor(assemblyName, SourceInformationProvider, DiagnosticMessageSink);

    private sealed class Executor(AssemblyName name, ISourceInformationProvider sources, IMessageSink diagnostics)
        : XunitTestFrameworkExecutor(name, sources, diagnostics)
    {
        protected override async void RunTestCases(
            IEnumerable<IXunitTestCase> testCases,
            IMessageSink executionMessageSink,
            ITestFrameworkExecutionOptions executionOptions
        )
        {
            using var runner = new Runner(
                TestAssembly,
                testCases,
                DiagnosticMessageSink,
                executionMessageSink,
                executionOptions
            );
            await runner.RunAsync();
        }
    }

    private sealed class Runner(
        ITestAssembly assembly,
        IEnumerable<IXunitTestCase> cases,
        IMessageSink diagnostics,
        IMessageSink results,
        ITestFrameworkExecutionOptions options
    ) : XunitTestAssemblyRunner(assembly, cases, diagnostics, results, options)
    {
        // Work that a thread of the pool queues is taken last first, which would undo the order of the classes.
        protected override Task<RunSummary> RunTestCollectionsAsync(
            IMessageBus messageBus,
            CancellationTokenSource cancellationTokenSource
        ) =>
            Task
                .Factory.StartNew(
                    () => base.RunTestCollectionsAsync(messageBus, cancellationTokenSource),
                    CancellationToken.None,
                    TaskCreationOptions.LongRunning,
                    TaskScheduler.Default
                )
                .Unwrap();

        protected override async Task BeforeTestAssemblyFinishedAsync()
        {
            while (Shared.TryPop(out var shared))
                await Aggregator.RunAsync(() => shared.DisposeAsync().AsTask());
            await base.BeforeTestAssemblyFinishedAsync();
        }
    }
}
