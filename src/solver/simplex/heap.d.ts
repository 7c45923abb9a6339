// AssemblyScript has this, but its declarations lack it.
declare namespace heap {
  function reset(): void;
}
