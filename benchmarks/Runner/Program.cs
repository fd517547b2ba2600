using System.CommandLine;

var root = new RootCommand("Runs a folder of instances, verifies each plan, and prints the tables of docs/benchmarks.md.")
{
};
return root.Parse(args).Invoke();
