// AssemblyScript has these, but its declarations lack them.
declare function __new(size: usize, id: u32): usize;
declare namespace heap {
  function reset(): void;
}
