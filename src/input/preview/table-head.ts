import { ColumnChoice, columnsCalled, type ColumnRoles } from '../columns/column-choice';
import { findRoles } from '../columns/roles';
import { TableSample } from '../columns/sample';
import { rolesOf } from '../columns/usual-names';
import type { RowSource, TableFile } from '../formats/source';
import { openParts, usableParts } from '../parts/part-opener';
import { FileFault } from '../problems';
import { ScratchFolder } from '../scratch-folder';
import type { FileSettings, TableKind, TableName } from '../settings';
import type { Candidate } from './candidates';

/** Holds a file's header and first rows, as the import would find them. */
export class TableHead {
  private constructor(
    private readonly file: TableFile,
    private readonly source: RowSource,
    readonly sample: TableSample,
  ) {}

  /**
   * Opens a candidate, or only its largest part if it is a folder. Warnings are dropped, since the full read repeats
   * them.
   */
  static async of({ name, sheet, files, fault }: Candidate, table: TableName, settings: FileSettings) {
    if (fault !== undefined) throw new FileFault(fault);
    if (files.length === 0) throw new FileFault('The folder holds no table that can be read.');
    const file = {
      ...files[0],
      name,
      table,
      settings: { ...settings, sheet: sheet ?? settings.sheet },
      warn: () => {},
    };
    const scratch = new ScratchFolder();
    try {
      const largest = files.reduce((a, b) => (b.bytes > a.bytes ? b : a));
      const source = await openParts(file, await usableParts([largest], scratch), scratch);
      return new TableHead(file, source, await TableSample.of(source));
    } finally {
      scratch.remove();
    }
  }

  get header(): string[] {
    return this.source.header;
  }

  /** Returns the roles that the columns would get in this table, or null if the import would stop with an error. */
  rolesAs(table: TableKind, settings = this.file.settings): ColumnRoles | null {
    try {
      return findRoles(this.source, { ...this.file, table, settings }, this.sample).roles;
    } catch (error) {
      if (error instanceof FileFault) return null;
      throw error;
    }
  }

  /**
   * Returns the columns with their roles. If the import would stop with an error, only the roles that are set in
   * dataset.json or are unambiguous are filled in.
   */
  choice(): ColumnChoice {
    const { table, settings } = this.file;
    const choice = new ColumnChoice(this.source, this.sample, this.file);
    const found = this.rolesAs(table);
    Object.assign(choice.roles, found);
    if (found) return choice;
    const roles = rolesOf(table, settings.undirected);
    for (const { name } of roles) {
      const given = settings.columns?.[name];
      if (given !== undefined)
        choice.roles[name] = [given ?? []].flat().flatMap((one) => columnsCalled(this.header, one));
    }
    for (const role of roles) {
      const [likeliest = []] = choice.candidates(role);
      choice.roles[role.name] ??= likeliest.length === 1 ? likeliest : [];
    }
    return choice;
  }
}
