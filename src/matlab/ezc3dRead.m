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
    elseif ~(ischar(file) || isstring(file)) || size(char(file), 1) > 1
        error('c3dtool:path', 'The first argument must be the path of one C3D file.');
    end
    file = char(file);

    stem = tempname();
    cleanup = onCleanup(@() deleteTemporaryFiles(stem));
    if isempty(file)
        % A C3D parameter section without any records is an empty trial.
        file = [stem '.c3d'];
        id = fopen(file, 'w');
        fwrite(id, [1 80 1 84 zeros(1, 508)]);
        fclose(id);
    end

    status = exportTrial(file, stem);
    messages = fileread([stem '.txt']);
    if status ~= 0
        reportFailure(status, messages);
    end
    % Each warning is a line such as "warning: walk.c3d: the file is cut short [data-short]".
    found = regexp(messages, '^warning: ([^\n]*) \[([a-z-]+)\]\r?$', 'tokens', 'lineanchors');
    for k = 1:numel(found)
        [message, code] = found{k}{:};
        % The plates' warnings concern only a caller who asks for the plates.
        if nargout > 1 || isempty(regexp(code, '^(plate|pressure)', 'once'))
            warning(['c3dtool:' strrep(code, '-', '_')], '%s', message);
        end
    end

    trial = load([stem '.mat']);
    c3d = trial.c3d;
    platforms = trial.platforms;
end

function status = exportTrial(file, stem)
    % Writes the trial to STEM.mat, and c3dtool's messages to STEM.txt.
    %
    % The paths are passed in environment variables, because no quoting is safe in every shell:
    % cmd.exe expands %NAME% even between quotes. Standard output is redirected to the MAT-file
    % because "-o PATH" is slower: it waits until the file is on the disk.
    command = 'c3dtool export --file-in-variable C3DTOOL_IN trial --format mat -o -';
    if ispc()
        command = [command ' >"%C3DTOOL_OUT%.mat" 2>"%C3DTOOL_OUT%.txt"'];
        % Make the path absolute, because cmd.exe cannot start in a folder on a network share.
        if ~any(file(1) == '\/') && ~any(file == ':')
            file = fullfile(pwd(), file);
        end
    else
        command = [command ' >"$C3DTOOL_OUT.mat" 2>"$C3DTOOL_OUT.txt"'];
        % MATLAB starts the user's own shell, and tcsh has no "2>". The umask keeps other users
        % from reading the temporary files.
        command = ['exec /bin/sh -c ''umask 077; exec ' command ''''];
    end
    setenv('C3DTOOL_IN', file);
    setenv('C3DTOOL_OUT', stem);
    status = system(command);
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
        'The attempt ended with status %d. %s'], status, strtrim(messages));
end

function deleteTemporaryFiles(stem)
    for extension = {'.mat', '.txt', '.c3d'}
        file = [stem extension{1}];
        if exist(file, 'file')
            delete(file);
        end
    end
end
