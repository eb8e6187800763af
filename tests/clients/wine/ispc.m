function answer = ispc()
% Makes Octave on Linux take the branches for Windows. See .ci/windows.
    answer = true;
end
