function status = system(command)
% Runs a command in Wine's cmd.exe. It goes by a batch file, because Wine would escape the quotes
% of an argument.
    id = fopen('command.bat', 'w');
    fprintf(id, '@%s\r\n', command);
    fclose(id);
    status = builtin('system', 'wine cmd /c command.bat </dev/null');
end
