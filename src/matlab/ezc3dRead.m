function [c3d, platforms] = ezc3dRead(file, ~)
%EZC3DREAD Read a C3D file as ezc3d does, through the program c3dtool.
%   C3D = EZC3DREAD(FILE) returns the header, the parameters and the data of FILE.
%   [C3D, PLATFORMS] = EZC3DREAD(FILE) also returns the force plates and their loads.
%   C3D = EZC3DREAD() returns an empty trial.
%
%   ezc3d's second argument, which lets it open damaged files, is accepted and ignored.
%   Damage is always worked around, with a warning.

    if nargin == 0
        file = '';
    elseif isstring(file) && isscalar(file)
        file = char(file);
    elseif ~ischar(file) || size(file, 1) > 1
        error('c3dtool:path', 'The first argument must be the path of one C3D file.');
    end

    matFile = [tempname() '.mat'];
    emptyFile = [matFile '.c3d'];
    cleanup = onCleanup(@() deleteIfPresent({matFile, emptyFile}));
    if isempty(file)
        % A C3D parameter section without any records is an empty trial.
        file = emptyFile;
        id = fopen(file, 'w');
        fwrite(id, [1 80 1 84 zeros(1, 508)]);
        fclose(id);
    end

    [status, messages] = exportTrial(file, matFile);
    if status ~= 0
        reportFailure(status, messages);
    end
    found = regexp(messages, '^warning: ([^\n]*) \[([a-z-]+)\]\r?$', 'tokens', 'lineanchors');
    for k = 1:numel(found)
        [message, code] = found{k}{:};
        % The plates' warnings concern only a caller who asks for the plates.
        if nargout > 1 || ~strncmp(code, 'plate-', 6)
            warning(['c3dtool:' strrep(code, '-', '_')], '%s', message);
        end
    end

    trial = load(matFile);
    c3d = trial.c3d;
    platforms = trial.platforms;
end

function [status, messages] = exportTrial(file, matFile)
    % The paths travel in environment variables, whose values no shell interprets. Quotes alone
    % would not do, since cmd.exe expands %NAME% even between them. The result is redirected
    % because c3dtool, when it saves a file itself, waits until that is on the disk.
    command = 'c3dtool export --format mat -o - -- "$C3DTOOL_IN" trial 2>&1 >"$C3DTOOL_OUT"';
    if ispc()
        command = regexprep(command, '\$(\w+)', '%$1%');
        if any(file == '"' | double(file) < 32) || file(end) == '\'
            error('c3dtool:path', '%s: is not the name of a file on Windows', file);
        end
        % cmd.exe does not start in the current folder if that is on a network share.
        if isempty(regexp(file, '^([A-Za-z]:|[\\/])', 'once'))
            file = fullfile(pwd(), file);
        end
    else
        % MATLAB starts the user's own shell, and tcsh has no 2>&1.
        command = ['exec /bin/sh -c ''umask 077; exec ' command ''''];
    end
    setenv('C3DTOOL_IN', file);
    setenv('C3DTOOL_OUT', matFile);
    [status, messages] = system(command);
end

function reportFailure(status, messages)
    starts = strfind([char(10) messages], [char(10) 'error: ']);
    if status == 1 && ~isempty(starts)
        error('c3dtool:failed', '%s', strtrim(messages(starts(1) + numel('error: '):end)));
    end
    error('c3dtool:missing', ['ezc3dRead could not run "c3dtool export FILE trial". Install or ' ...
        'update c3dtool with "cargo install --path ." in the folder of nom-c3d. If it is ' ...
        'installed, add its folder to the PATH:\n' ...
        '    setenv(''PATH'', [getenv(''PATH'') pathsep ''THE FOLDER''])\n' ...
        'The shell said: %s'], strtrim(messages));
end

function deleteIfPresent(files)
    for k = 1:numel(files)
        if exist(files{k}, 'file')
            delete(files{k});
        end
    end
end
